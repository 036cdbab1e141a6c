#include "consched/plan/bounds.hpp"

#include <fmt/format.h>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

Real four_ln2() { return 4 * Real::ln2(); }

Real portfolio_bound(long size) {
  return Real(4 * size) * (Radical(1, fraction(1, size)) - Real(1));
}

long least_portfolio_size(const Rational& epsilon) {
  if (epsilon.sign() <= 0) {
    throw InputError("epsilon must be positive, but is " + to_exact_text(epsilon));
  }
  const auto suffices = [&](long size) {
    const Truth within = at_most(portfolio_bound(size), four_ln2() + epsilon);
    if (within == Truth::undecided) {
      throw UndecidedError("epsilon is too close to a portfolio's bound to compare them");
    }
    return within == Truth::yes;
  };
  if (!suffices(largest_portfolio)) {
    throw InputError(fmt::format("epsilon {} needs more than {} schedules; use at least 1e-5",
                                 to_decimal(epsilon, 6, Rounding::nearest), largest_portfolio));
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

Radical multi_bound(long count) { return {4, fraction(-1, count)}; }

Real atoms_bound(long count) {
  return Real(4 * count) * (Real(1) - Radical(1, fraction(-1, count)));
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
