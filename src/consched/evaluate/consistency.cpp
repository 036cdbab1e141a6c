#include "consched/evaluate/consistency.hpp"

#include <fmt/format.h>

#include <vector>

#include "consched/evaluate/family_worth.hpp"
#include "consched/evaluate/served.hpp"
#include "consched/support/error.hpp"

namespace consched {

Real expected_profit(const Schedule& schedule, const Advice& advice, const Worth& worth) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    terms.push_back(mean_profit(served_by(schedule, *points, worth), *points) *
                    advice.points_weight());
  }
  for (const auto& [weight, family] : advice.components()) {
    terms.push_back(weight * family_worth(family, schedule, worth));
  }
  return sum(terms);
}

Radical discrete_consistency(const Geometric& schedule, const Points& points, Objective objective) {
  return consistency(schedule, points.with_exact(true), objective).radical().value_or(Radical());
}

std::optional<Real> consistency(const Schedule& schedule, const Advice& advice, Objective objective,
                                const Worth& worth) {
  if (objective == Objective::expected && advice.discrete() == nullptr) {
    const Real profit = expected_profit(schedule, advice, worth);
    return profit.rational() != 0 ? std::optional(advice.mean() / profit) : std::nullopt;
  }
  const Points& points = require_discrete(advice, objective);
  return ratio_of(served_by(schedule, points, worth), points, objective);
}

Real no_result_chance(const Schedule& schedule, const Advice& advice, const Rational& overhead) {
  if (schedule.geometric() && overhead.sign() == 0) {
    return 0;
  }
  const std::optional<Radical> first = schedule.first_above(overhead);
  return first ? 1 - chance_of_reaching(advice, *first) : 1;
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
