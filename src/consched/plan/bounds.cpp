#include "consched/plan/bounds.hpp"

#include <fmt/format.h>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

Real over_gain(const Real& value, const Growth& growth) {
  return value * growth.robustness() / (growth.base() - Real(1));
}

}  // namespace

Real four_ln2() { return 4 * Real::ln2(); }

Real any_advice_bound(const Growth& growth) { return over_gain(log(Real(growth.base())), growth); }

Real portfolio_bound(long size, const Growth& growth) {
  if (size == 1) {
    // The quotient below would hide that this is exact.
    return growth.robustness();
  }
  return over_gain(Real(size) * (pow(growth.base(), fraction(1, size)) - Real(1)), growth);
}

long least_portfolio_size(const Rational& epsilon, const Growth& growth) {
  if (epsilon.sign() <= 0) {
    throw InputError("epsilon must be positive, but is " + to_exact_text(epsilon));
  }
  const auto suffices = [&](long size) {
    const Truth within = at_most(portfolio_bound(size, growth), any_advice_bound(growth) + epsilon);
    if (within == Truth::undecided) {
      throw UndecidedError("epsilon is too close to a portfolio's bound to compare them");
    }
    return within == Truth::yes;
  };
  if (!suffices(largest_portfolio)) {
    const Real least = portfolio_bound(largest_portfolio, growth) - any_advice_bound(growth);
    long digits = 0;
    while (less(least, pow(Rational(10), -digits - 1)) == Truth::yes) {
      ++digits;
    }
    throw InputError(fmt::format("epsilon {} needs more than {} schedules; use at least 1e-{}",
                                 to_exact_text(epsilon), largest_portfolio, digits));
  }
  // The bound falls as n grows.
  long too_small = 0;
  long enough = largest_portfolio;
  while (enough - too_small > 1) {
    const long middle = (too_small + enough) / 2;
    (suffices(middle) ? enough : too_small) = middle;
  }
  return enough;
}

Radical multi_bound(long count, const Growth& growth) {
  return growth.robustness() * pow(growth.base(), fraction(-1, count));
}

Real atoms_bound(long count, const Growth& growth) {
  if (count == 1) {
    // The quotient below would hide that this is exact.
    return multi_bound(1, growth);
  }
  return over_gain(Real(count) * (Real(1) - pow(growth.base(), fraction(-1, count))), growth);
}

Real smoothness_bound(const Rational& relative_error) {
  if (relative_error.sign() < 0 || relative_error >= fraction(1, 512)) {
    throw InputError("Theorem 8 needs an error from 0 to below D/512");
  }
  const Real twice(2 * relative_error);
  return (four_ln2() + twice) / (1 - 16 * sqrt(twice));
}

Real sharp_smoothness_bound(const Rational& relative_error) {
  return four_ln2() * (1 + sqrt(Real(relative_error)));
}

}  // namespace consched
