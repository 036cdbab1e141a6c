#pragma once

#include "consched/number/erfc.hpp"
#include "consched/number/interval.hpp"

namespace consched {

/// P(N ≥ z) for a standard normal N, aiming at an absolute width of 2^-accuracy.
inline Interval gaussian_tail(const Interval& z, long accuracy) {
  return ldexp(erfc(z * sqrt(ldexp(Interval(1, z.bits()), -1)), accuracy), -1);
}

/// √(2π).
inline Interval gaussian_normaliser(Bits bits) { return sqrt(ldexp(Interval::pi(bits), 1)); }

inline Interval gaussian_density(const Interval& z) {
  return exp(-ldexp(square(z), -1)) / gaussian_normaliser(z.bits());
}

}  // namespace consched
