#include "consched/schedule/geometric.hpp"

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

Geometric Geometric::finishing_at(const Radical& time) {
  if (time.coefficient().sign() <= 0) {
    throw InputError("a finish time must be positive, but is " + time.str());
  }
  Geometric result;
  result.phase_ = ldexp(time, -octave(time));
  return result;
}

Geometric Geometric::from_lambda(const Rational& lambda) {
  if (lambda < 0 || lambda >= 1) {
    throw InputError("lambda must be at least 0 and below 1, but is " + to_exact_text(lambda));
  }
  Geometric result;
  if (lambda.sign() != 0) {
    result.phase_ = Radical(1, 1 - lambda);
  }
  return result;
}

Geometric Geometric::portfolio_member(long index, long size) {
  return from_lambda(fraction(index, size));
}

Real Geometric::lambda() const {
  const Rational& coefficient = phase_.coefficient();
  if (phase_of(coefficient) == 1) {
    return phase_.exponent().sign() == 0 ? Rational() : 1 - phase_.exponent();
  }
  return log(Real(Radical(2) / phase_)) / Real::ln2();
}

Radical Geometric::finish(long index) const { return ldexp(phase_, index); }
Radical Geometric::length(long index) const { return finish(index - 1); }
long Geometric::last_finished(const Radical& time) const { return octave(time / phase_); }
Radical Geometric::profit(const Radical& time) const { return length(last_finished(time)); }

Rational Geometric::robustness() const {
  // The ratio climbs until just before a finish time, and every octave is a copy of this one.
  return (finish(1) / length(0)).coefficient();
}

}  // namespace consched
