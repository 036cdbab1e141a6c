#pragma once

#include "consched/number/real.hpp"

namespace consched {

/// ln Γ(a) for a > 0.
Real log_gamma(const Rational& a);

/// Encloses M(a) = Γ(a, x)·e^x/x^(a−1) for x > a, aiming at a width of 2^-accuracy. The series
/// diverges, so it gets that close only far out.
Interval mills_by_asymptotics(const Rational& shape, const Interval& x, long accuracy);

/// The regularised upper incomplete gamma function Q(a, ·) = Γ(a, ·)/Γ(a), for one a > 0.
///
/// mpfr_gamma_inc is not used: it works to full relative precision, also far in a tail where a
/// bound is all that is needed.
class UpperGamma {
 public:
  explicit UpperGamma(const Rational& shape);

  /// Encloses Q(a, x) for x ≥ 0, aiming at an absolute width of 2^-accuracy.
  Interval operator()(const Interval& x, long accuracy) const;
  /// Encloses ln Q(a, x) at the precision of x, however small Q is.
  Interval logarithm(const Interval& x) const;
  /// The same for Q over its density, Mills' ratio, which tends to 1.
  Interval mills(const Interval& x) const;
  /// x^(a−1)·e^(−x)/Γ(a), which is −Q′.
  Interval density(const Interval& x) const { return exp(log_density(x)); }

 private:
  Interval log_density(const Interval& x) const;
  /// Encloses Q to the precision of x, or nothing if it is so small that mills() needs no Q.
  std::optional<Interval> shallow(const Interval& x) const;
  Interval at(const Interval& point, long accuracy) const;

  Interval from_mode(const Interval& point, long accuracy) const;

  Rational shape_;
  Real log_gamma_;
  /// Q at the density's mode a − 1, for a shape large enough to expand around that.
  std::optional<Real> at_mode_;
};

}  // namespace consched
