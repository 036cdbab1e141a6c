#include "consched/evaluate/consistency.hpp"

#include <fmt/format.h>

#include <vector>

#include "consched/evaluate/family_profit.hpp"
#include "consched/evaluate/served.hpp"
#include "consched/support/error.hpp"

namespace consched {

Real expected_profit(const Schedule& schedule, const Advice& advice) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    terms.push_back(mean_profit(served_by(schedule, *points), *points) * advice.points_weight());
  }
  for (const auto& [weight, family] : advice.components()) {
    terms.push_back(weight * family_profit(family, schedule));
  }
  return sum(terms);
}

Radical discrete_consistency(const Geometric& schedule, const Points& points, Objective objective) {
  return consistency(schedule, points.with_exact(true), objective).radical().value_or(Radical());
}

std::optional<Real> consistency(const Schedule& schedule, const Advice& advice,
                                Objective objective) {
  if (objective == Objective::expected && advice.discrete() == nullptr) {
    const Real profit = expected_profit(schedule, advice);
    return profit.rational() != 0 ? std::optional(advice.mean() / profit) : std::nullopt;
  }
  const Points& points = require_discrete(advice, objective);
  return ratio_of(served_by(schedule, points), points, objective);
}

Real no_result_chance(const Schedule& schedule, const Advice& advice) {
  return schedule.geometric() ? 0 : 1 - chance_from(advice, schedule.first_result());
}

const Points& require_discrete(const Advice& advice, std::string_view what) {
  if (const Points* points = advice.discrete()) {
    return *points;
  }
  throw InputError(fmt::format(
      "{} needs discrete advice, such as points(...) or a file, but this advice is continuous",
      what));
}

const Points& require_discrete(const Advice& advice, Objective objective) {
  return require_discrete(advice, fmt::format("the objective {}", name_of(objective)));
}

}  // namespace consched
