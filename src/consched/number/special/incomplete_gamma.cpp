#include "consched/number/special/incomplete_gamma.hpp"

#include <algorithm>
#include <utility>

namespace consched {
namespace {

/// Near the mode the plain series needs about √a terms for each digit.
constexpr long least_shape_to_expand = 200;

Interval gamma_log_density(const Rational& shape, const Real& log_gamma, const Interval& x) {
  return log(x) * (shape - 1) - x - shared_enclosure(log_gamma, x.bits());
}

/// 1 − Q = x·density(x)·Σ xⁿ/(a(a+1)…(a+n)), a series of positive terms.
Interval upper_by_series(const Rational& shape, const Real& log_gamma, const Interval& x,
                         long accuracy) {
  const Interval one(1, x.bits());
  Interval divisor(shape, x.bits());
  Interval term = x * exp(gamma_log_density(shape, log_gamma, x)) / divisor;
  Interval total = term;
  while (true) {
    divisor += one;
    const Interval ratio = x / divisor;
    term = term * ratio;
    if (term.magnitude() < -accuracy - 4 && less(ratio, one) == Truth::yes) {
      // The ratios fall, so the rest is at most a geometric series.
      const Interval rest = term / (one - ratio);
      if (rest.magnitude() < -accuracy - 4) {
        return one - total - hull(Interval(8), rest);
      }
    }
    total += term;
  }
}

}  // namespace

// M(a) = 1 + M(a−1)·(a−1)/x is applied while the terms fall.
Interval mills_by_asymptotics(const Rational& shape, const Interval& x, long accuracy) {
  const Interval one(1, x.bits());
  Interval factor(shape, x.bits());
  Interval term = one;
  Interval total(x.bits());
  while (true) {
    factor = factor - one;
    const Interval ratio = factor / x;
    if (term.magnitude() < -accuracy || less(abs(ratio), one) != Truth::yes) {
      // What is left is term·M(b), and beyond x that density falls at the rate 1 − (b−1)⁺/x.
      return total + term * hull(Interval(8), one / (one - max(ratio, Interval(8))));
    }
    total += term;
    term = term * ratio;
  }
}

Real log_gamma(const Rational& a) {
  // Γ(a) = Γ(a+2)/(a(a+1)), and ln Γ rises from 2 on, so the endpoints map to endpoints.
  return Real::from_recipe([a](Bits bits) {
    Interval shifted(a + 2, bits);
    mpfr_lngamma(&shifted.raw()->left, &shifted.raw()->left, MPFR_RNDD);
    mpfr_lngamma(&shifted.raw()->right, &shifted.raw()->right, MPFR_RNDU);
    return shifted - log(Interval(a * (a + 1), bits));
  });
}

UpperGamma::UpperGamma(const Rational& shape) : shape_(shape), log_gamma_(log_gamma(shape)) {
  if (shape >= least_shape_to_expand) {
    at_mode_ = Real::from_recipe([shape, logarithm = log_gamma_](Bits bits) {
      return upper_by_series(shape, logarithm, Interval(shape - 1, bits + 32), bits);
    });
  }
}

Interval UpperGamma::log_density(const Interval& x) const {
  return gamma_log_density(shape_, log_gamma_, x);
}

// With b = a − 1, the density at b + s is that at b times g(s) = (1 + s/b)^b·e^(−s). From
// (b + s)·g′ = −s·g, the terms d_k of g's power series at h obey
// d_(k+1) = −(k·h·d_k + h²·d_(k−1))/(b(k+1)). The integral up to h is h·Σ d_k/(k+1).
Interval UpperGamma::from_mode(const Interval& point, long accuracy) const {
  // The terms grow to about e^(h²/2b) before they cancel. This only steers the precision.
  const Interval rough = point - (shape_ - 1);
  const auto guard = static_cast<long>((square(rough) / shape_).approximate());
  const Bits bits = std::max(accuracy, 16L) + 24 + point.magnitude();
  const Interval mode(shape_ - 1, bits + guard);
  const Interval h = point - mode;
  const Interval step = h / mode;
  const Interval area = h * density(mode.with_bits(bits));
  Interval before(mode.bits());
  Interval term(1, mode.bits());
  Interval total(mode.bits());
  for (long k = 0;; ++k) {
    total += term / (k + 1);
    before = std::exchange(term, -((term * k + h * before) * step) / (k + 1));
    if (std::max(term.magnitude(), before.magnitude()) + area.magnitude() < -accuracy - 6 &&
        at_most(abs(step) + h * step / (k + 1), Interval(fraction(1, 2), 8)) == Truth::yes) {
      // From here on a term is at most half the larger of the two before it.
      const Interval rest = max(abs(term), abs(before)) * 3;
      return shared_enclosure(at_mode_.value_or(0), bits) - area * (total + hull(-rest, rest));
    }
  }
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
  if (at_mode_ && less(abs(point - shape_), Interval(shape_ / 4, 64)) == Truth::yes) {
    // Below the mode the density rises, so 1 − Q is at most x·density(x).
    const Interval x = point.with_bits(64);
    const Interval bound = x * density(x);
    return bound.magnitude() <= -accuracy && less(x, Interval(shape_ - 1, 64)) == Truth::yes
               ? Interval(1, point.bits()) - hull(zero, bound)
               : from_mode(point, accuracy);
  }
  const Bits bits = std::max(accuracy, 16L) + 16 + std::max(point.magnitude(), 0L);
  return upper_by_series(shape_, log_gamma_, point.with_bits(bits), accuracy);
}

std::optional<Interval> UpperGamma::shallow(const Interval& x) const {
  // Q is about 2^-depth. This only steers the precision and the choice of method.
  const bool beyond = less(Interval(shape_ + 1, 64), x) == Truth::yes;
  const double depth = beyond ? -1.45 * log_density(x.lower_end()).approximate() : 0;
  if (depth > static_cast<double>(x.bits() + 64)) {
    return std::nullopt;
  }
  return (*this)(x, x.bits() + 24 + static_cast<long>(std::max(depth, 0.0)));
}

Interval UpperGamma::logarithm(const Interval& x) const {
  const auto tail = shallow(x);
  return tail ? log(*tail) : log_density(x) + log(mills_by_asymptotics(shape_, x, x.bits()));
}

Interval UpperGamma::mills(const Interval& x) const {
  const auto tail = shallow(x);
  return tail ? *tail / density(x) : mills_by_asymptotics(shape_, x, x.bits());
}

Interval UpperGamma::operator()(const Interval& x, long accuracy) const {
  const Interval highest = at(x.lower_end(), accuracy);
  const Interval lowest = x.is_tight(32) && !x.contains(0)
                              ? highest - density(x.with_bits(64)) * (x.upper_end() - x.lower_end())
                              : at(x.upper_end(), accuracy);
  return max(hull(lowest, highest), Interval(x.bits())).with_bits(x.bits());
}

}  // namespace consched
