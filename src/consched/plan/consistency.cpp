#include "consched/plan/consistency.hpp"

#include <fmt/format.h>

#include <vector>

#include "consched/plan/continuous/family_profit.hpp"
#include "consched/plan/discrete/served.hpp"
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

Radical discrete_consistency(const Schedule& schedule, const Points& points, Objective objective) {
  return consistency(schedule, points.with_exact(true), objective).radical().value_or(Radical());
}

Real consistency(const Schedule& schedule, const Advice& advice, Objective objective) {
  if (objective == Objective::expected && advice.discrete() == nullptr) {
    return advice.mean() / expected_profit(schedule, advice);
  }
  const Points& points = require_discrete(advice, objective);
  // No profit of a doubling schedule is 0.
  return ratio_of(served_by(schedule, points), points, objective).value_or(0);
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
