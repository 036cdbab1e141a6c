#include "consched/plan/finite_consistency.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/plan/consistency.hpp"
#include "consched/plan/discrete/served.hpp"

namespace consched {
namespace {

Real finite_profit(const FiniteSchedule& schedule, const Advice& advice) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    terms.push_back(advice.points_weight() * mean_profit(served_by(schedule, *points), *points));
  }
  Rational before;
  for (const Rational& finish : schedule.finishes()) {
    const Rational gain = schedule.profit(finish) - before;
    before += gain;
    for (const auto& [weight, family] : advice.components()) {
      terms.push_back(weight * gain * chance_from(Advice(family), finish));
    }
  }
  return sum(terms);
}

}  // namespace

FiniteConsistency finite_consistency(const FiniteSchedule& schedule, const Advice& advice,
                                     Objective objective) {
  if (objective == Objective::expected && advice.discrete() == nullptr) {
    const Real profit = finite_profit(schedule, advice);
    return {profit.rational() != 0 ? std::optional(advice.mean() / profit) : std::nullopt};
  }
  const Points& points = require_discrete(advice, objective);
  const std::vector<Served> served = served_by(schedule, points);
  return {ratio_of(served, points, objective), worst_time(served, points)};
}

Real share_before(const Advice& advice, const Rational& time) {
  return 1 - chance_from(advice, time);
}

}  // namespace consched
