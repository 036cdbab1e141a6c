#include "consched/output/assessment.hpp"

#include "consched/plan/consistency.hpp"
#include "consched/plan/finite_consistency.hpp"

namespace consched {

void describe(const Schedule& schedule, const Advice& advice, Assessment& assessment) {
  assessment.schedule = schedule;
  assessment.robustness = schedule.acceleration_ratio();
  for (const long index : contracts_around(schedule, advice)) {
    assessment.contracts.push_back({schedule.length(index), schedule.finish(index)});
  }
}

void describe(const Plan& plan, const PlanRequest& request, const Advice& advice,
              Assessment& assessment) {
  assessment.consistency = plan.consistency;
  if (request.tolerance) {
    assessment.tolerance = {*request.tolerance, plan.worst_case};
  }
  Assessment::Planned planned{plan.guarantee, plan.gap, std::nullopt,
                              consistency(Schedule(), advice, request.objective),
                              consistency_if_early(plan.schedule, advice, request.objective)};
  if (request.portfolio && plan.index) {
    planned.member = {*request.portfolio, *plan.index};
  }
  const Precision rough{64, 64};
  planned.brittle = (!planned.if_early || less(plan.consistency * fraction(105, 100),
                                               *planned.if_early, rough) == Truth::yes) &&
                    less(100 * request.tolerance.value_or(0), advice.mean(), rough) == Truth::yes;
  if (const auto among = request.first_class()) {
    const FiniteSchedule& listed = plan.schedule.with_first()->listed();
    for (std::size_t i = 0; i < listed.lengths().size(); ++i) {
      assessment.contracts.push_back({listed.lengths()[i], listed.finishes()[i]});
    }
    assessment.robustness = plan.schedule.acceleration_ratio();
    planned.with_first = {*among, share_before(advice, listed.finishes().front()),
                          make_plan(advice, request.for_doubling())};
  } else {
    describe(*plan.schedule.doubling(), advice, assessment);
  }
  assessment.planned = std::move(planned);
}

}  // namespace consched
