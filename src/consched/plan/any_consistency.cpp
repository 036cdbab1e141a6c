#include "consched/plan/any_consistency.hpp"

#include "consched/plan/consistency.hpp"
#include "consched/plan/first/endless_consistency.hpp"
#include "consched/plan/first/tolerance/list_adversary.hpp"

namespace consched {

std::optional<Real> consistency_of(const AnySchedule& schedule, const Advice& advice,
                                   Objective objective) {
  return schedule.doubling() != nullptr
             ? consistency(*schedule.doubling(), advice, objective)
             : endless_consistency(*schedule.with_first(), advice, objective);
}

std::optional<Real> consistency_if_early(const AnySchedule& schedule, const Advice& advice,
                                         Objective objective) {
  return consistency_of(schedule.scaled(early_stretch()), advice, objective);
}

std::optional<WorstCase> worst_case_of(const AnySchedule& schedule, const Advice& advice,
                                       const Real& radius) {
  return schedule.doubling() != nullptr ? worst_within(*schedule.doubling(), advice, radius)
                                        : worst_within(*schedule.with_first(), advice, radius);
}

}  // namespace consched
