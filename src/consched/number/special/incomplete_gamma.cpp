#include "consched/number/special/incomplete_gamma.hpp"

#include <algorithm>

namespace consched {

Real log_gamma(const Rational& a) {
  // Γ(a) = Γ(a+2)/(a(a+1)), and ln Γ rises from 2 on, so the endpoints map to endpoints.
  return Real::from_recipe([a](Bits bits) {
    Interval shifted(a + 2, bits);
    mpfr_lngamma(&shifted.raw()->left, &shifted.raw()->left, MPFR_RNDD);
    mpfr_lngamma(&shifted.raw()->right, &shifted.raw()->right, MPFR_RNDU);
    return shifted - log(Interval(a * (a + 1), bits));
  });
}

UpperGamma::UpperGamma(const Rational& shape) : shape_(shape), log_gamma_(log_gamma(shape)) {}

Interval UpperGamma::density(const Interval& x) const {
  return exp(log(x) * (shape_ - 1) - x - shared_enclosure(log_gamma_, x.bits()));
}

Interval UpperGamma::at(const Interval& point, long accuracy) const {
  Interval zero(point.bits());
  if (!point.is_bounded()) {
    return zero;
  }
  if (less(zero, point) != Truth::yes) {
    return {1, point.bits()};
  }
  if (less(Interval(shape_ + 1, 64), point) == Truth::yes) {
    // Beyond x the density falls at least at the rate 1 − max(a−1, 0)/x.
    const Interval x = point.with_bits(64);
    const Interval bound = density(x) / (1 - std::max(shape_ - 1, Rational()) / x);
    if (bound.magnitude() <= -accuracy || x.magnitude() > 28) {
      return hull(zero, bound);
    }
  }
  // 1 − Q = x·density(x)·Σ xⁿ/(a(a+1)…(a+n)), a series of positive terms.
  const Bits bits = std::max(accuracy, 16L) + 16 + std::max(point.magnitude(), 0L);
  const Interval x = point.with_bits(bits);
  const Interval one(1, bits);
  Interval divisor(shape_, bits);
  Interval term = x * density(x) / divisor;
  Interval total = term;
  while (true) {
    divisor += one;
    const Interval ratio = x / divisor;
    term = term * ratio;
    if (term.magnitude() < -accuracy - 4 && less(ratio, one) == Truth::yes) {
      // The ratios fall, so the rest is at most a geometric series.
      const Interval rest = term / (one - ratio);
      if (rest.magnitude() < -accuracy - 4) {
        return one - total - hull(zero, rest);
      }
    }
    total += term;
  }
}

Interval UpperGamma::operator()(const Interval& x, long accuracy) const {
  const Interval highest = at(x.lower_end(), accuracy);
  const Interval lowest = x.is_tight(32) && !x.contains(0)
                              ? highest - density(x.with_bits(64)) * (x.upper_end() - x.lower_end())
                              : at(x.upper_end(), accuracy);
  return max(hull(lowest, highest), Interval(x.bits())).with_bits(x.bits());
}

}  // namespace consched
