#include "consched/schedule/geometric.hpp"

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

Geometric Geometric::finishing_at(const Radical& time, const Growth& growth) {
  if (time.coefficient().sign() <= 0) {
    throw InputError("a finish time must be positive, but is " + time.str());
  }
  Geometric result;
  result.growth_ = growth;
  result.phase_ = growth.phase_of(time);
  return result;
}

Geometric Geometric::from_lambda(const Rational& lambda, const Growth& growth) {
  if (lambda < 0 || lambda >= 1) {
    throw InputError("lambda must be at least 0 and below 1, but is " + to_exact_text(lambda));
  }
  Geometric result;
  result.growth_ = growth;
  if (lambda.sign() != 0) {
    result.phase_ = pow(growth.base(), 1 - lambda);
  }
  return result;
}

Geometric Geometric::portfolio_member(long index, long size, const Growth& growth) {
  return from_lambda(fraction(index, size), growth);
}

Real Geometric::lambda() const {
  if (const auto exponent = exact_logarithm(phase_, growth_.base())) {
    return exponent->sign() == 0 ? Rational() : 1 - *exponent;
  }
  return log(Real(growth_.base() / phase_)) / log(Real(growth_.base()));
}

}  // namespace consched
