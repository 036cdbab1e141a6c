#pragma once

#include "consched/number/real.hpp"

namespace consched {

/// ln Γ(a) for a > 0.
Real log_gamma(const Rational& a);

/// The regularised upper incomplete gamma function Q(a, ·) = Γ(a, ·)/Γ(a), for one a > 0.
///
/// mpfr_gamma_inc is not used: it works to full relative precision, also far in a tail where a
/// bound is all that is needed.
class UpperGamma {
 public:
  explicit UpperGamma(const Rational& shape);

  /// Encloses Q(a, x) for x ≥ 0, aiming at an absolute width of 2^-accuracy.
  Interval operator()(const Interval& x, long accuracy) const;

 private:
  /// x^(a−1)·e^(−x)/Γ(a), which is −Q′.
  Interval density(const Interval& x) const;
  Interval at(const Interval& point, long accuracy) const;

  Rational shape_;
  Real log_gamma_;
};

}  // namespace consched
