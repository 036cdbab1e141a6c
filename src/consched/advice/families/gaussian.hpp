#pragma once

#include "consched/number/real.hpp"
#include "consched/number/special/erfc.hpp"

namespace consched {

inline Interval over_root_two(const Interval& z) {
  static const Real root_half = sqrt(Real(fraction(1, 2)));
  return z * shared_enclosure(root_half, z.bits());
}

/// P(N ≥ z) for a standard normal N, aiming at an absolute width of 2^-accuracy.
inline Interval gaussian_tail(const Interval& z, long accuracy) {
  return ldexp(erfc(over_root_two(z), accuracy), -1);
}

/// √(2π).
inline Interval gaussian_normaliser(Bits bits) {
  static const Real value = sqrt(2 * Real::from_recipe(Interval::pi));
  return shared_enclosure(value, bits);
}

inline Interval gaussian_density(const Interval& z, long accuracy) {
  return gaussian(over_root_two(z), accuracy) / gaussian_normaliser(z.bits());
}

}  // namespace consched
