#pragma once

#include <optional>
#include <string>

#include "consched/number/real.hpp"

namespace consched {

constexpr int most_printed_digits = 1000;

/// `nearest` takes a tie away from 0.
enum class Rounding { down, nearest, up };

/// A decimal with at most `digits` significant digits and no trailing zeros.
std::string to_decimal(const Rational& value, int digits, Rounding rounding);

/// The least such decimal that is not below the value. Certified gaps are stated so.
Rational rounded_up(const Rational& value, int digits);

/// Text that parse_rational reads back as the same value: a decimal where that is no longer.
std::string to_exact_text(const Rational& value);
/// The same for parse_radical.
std::string radical_text(const Radical& value);

/// For a positive value that is too large to bound from above, a lower bound of at most 1e100000.
std::optional<Rational> floor_of_enormous(const Interval& enclosure);

/// A real as it is printed: lower ≤ the true value ≤ upper.
struct PrintedNumber {
  std::string lower;
  /// "inf" for an enormous value.
  std::string upper;
  /// The middle of the enclosure, rounded to nearest. Not a bound.
  std::string nearest;
  std::optional<Rational> exact;
};

/// Rounds outward. The bounds differ by at most two units in the last digit unless the precision
/// cap comes first. Throws UndecidedError if the value cannot be bounded at all.
PrintedNumber print(const Real& value, int digits);

}  // namespace consched
