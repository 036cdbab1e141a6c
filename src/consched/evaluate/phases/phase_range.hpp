#pragma once

// Phases lie from 1 to the base b, which may be irrational. Searches try rational phases on a
// binary grid that covers that range. A phase and b times it are the same schedule.

#include "consched/schedule/growth.hpp"

namespace consched {

/// The least e with b ≤ 1 + 2^e.
inline long span_octave(const Growth& growth) {
  const Rational rise = growth.base().enclose(64).upper() - 1;
  return octave(rise) + (phase_of(rise) == 1 ? 0 : 1);
}

/// The value if it is rational, and otherwise a rational just below it.
inline Rational rational_near(const Radical& value, Bits bits = 128) {
  return value.rational() ? value.coefficient() : value.enclose(bits).lower();
}

/// κ = r/(b − 1), which is 4 for doubling. A finish at t adds t/κ to the profit.
inline Interval finish_per_gain(const Growth& growth, Bits bits) {
  return (growth.robustness().enclose(bits + 16) / (growth.base().enclose(bits + 16) - 1))
      .with_bits(bits);
}

}  // namespace consched
