#pragma once

namespace consched {

/// The outcome of a comparison of enclosures. It does not convert to bool: callers name the case.
enum class Truth { no, yes, undecided };

constexpr Truth truth(bool value) { return value ? Truth::yes : Truth::no; }

/// A count of significant bits.
using Bits = long;

/// Comparisons start at `start` bits and double the precision up to `cap`.
struct Precision {
  Bits start = 64;
  Bits cap = 16384;
};

}  // namespace consched
