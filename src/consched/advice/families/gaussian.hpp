#pragma once

#include <algorithm>

#include "consched/number/real.hpp"
#include "consched/number/special/erfc.hpp"
#include "consched/number/special/incomplete_gamma.hpp"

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

/// P(|N| ≥ z) is Q(1/2, z²/2). It is used where erfc's absolute accuracy would be too many bits.
inline const UpperGamma* far_gaussian_tails(const Interval& z) {
  static const UpperGamma tails(fraction(1, 2));
  return less(Interval(1000, 16), z) == Truth::yes ? &tails : nullptr;
}

/// ln P(N ≥ z), however large z is.
inline Interval log_gaussian_tail(const Interval& z) {
  if (const UpperGamma* tails = far_gaussian_tails(z)) {
    return tails->logarithm(ldexp(square(z), -1)) - Interval::ln2(z.bits());
  }
  // The tail is about 2^(−0.7214z²). This only steers the precision.
  const double far = z.is_bounded() ? std::clamp(z.upper_end().approximate(), 0.0, 1024.0) : 0;
  return log(gaussian_tail(z, z.bits() + 16 + static_cast<long>(0.7214 * far * far)));
}

/// P(N ≥ z) over the density at z.
inline Interval gaussian_mills(const Interval& z) {
  const Interval half_square = ldexp(square(z), -1);
  const UpperGamma* tails = far_gaussian_tails(z);
  return tails != nullptr ? tails->mills(half_square) / z
                          : exp(log_gaussian_tail(z) + half_square) * gaussian_normaliser(z.bits());
}

}  // namespace consched
