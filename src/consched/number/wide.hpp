#pragma once

#include <cstdint>

#include "consched/number/rational.hpp"

namespace consched {

/// An unsigned 128-bit integer, for sums and products of 64-bit ones.
__extension__ using Wide = unsigned __int128;

constexpr std::uint64_t high_half(Wide value) { return static_cast<std::uint64_t>(value >> 64U); }
constexpr std::uint64_t low_half(Wide value) { return static_cast<std::uint64_t>(value); }

inline Rational to_rational(Wide value) {
  return ldexp(Rational(high_half(value)), 64) + low_half(value);
}

}  // namespace consched
