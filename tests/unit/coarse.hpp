#pragma once

// For the tests of docs/error-terms.md. Each calls one rule where it decides the result, on a wide
// cell or at a low accuracy, and holds it against a value that is computed far more finely.

#include <vector>

#include "consched/claims/plain_profit.hpp"
#include "consched/input/expression.hpp"
#include "tests/unit/expect.hpp"

namespace consched {

constexpr Bits fine_bits = 160;

/// The coarse enclosure meets the fine one, which is tight enough for that to mean something.
inline testing::AssertionResult encloses(const Interval& coarse, const Interval& fine) {
  if (fine.width_magnitude() > std::max(fine.magnitude(), 0L) - 90) {
    return testing::AssertionFailure() << "the reference is not fine";
  }
  if (coarse.overlaps(fine)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "[" << coarse.lower_end().approximate() << ", " << coarse.upper_end().approximate()
         << "] misses " << fine.approximate();
}

/// Every family with a mean of a few units; then capped, shifted and conditioned ones.
inline std::vector<Advice> assorted_families() {
  std::vector<Advice> all;
  for (const char* text :
       {"exponential(3)", "uniform(0,7)", "uniform(2.1,9.3)", "hardest(2.7)", "normal(5,1)",
        "lognormal(1,0.3)", "weibull(3,5)", "gamma(0.5,8)", "pareto(1.5,1.3)",
        "cap(weibull(2,5),5.7)", "shift(gamma(2,1),2.3)", "shift(pareto(1.5,1),1.7)",
        "after(pareto(1.5,1),2.5)", "after(normal(5,4),9)", "after(hardest(4),4.7)"}) {
    all.push_back(parse_advice(text));
  }
  return all;
}

inline const FamilyPointer& only_family(const Advice& advice) {
  return advice.components().front().family;
}

/// By the plain sum over finish times.
inline Interval fine_profit(const Advice& advice, const Rational& phase) {
  return summed_profit(Geometric::finishing_at(phase), advice).enclose(104);
}

}  // namespace consched
