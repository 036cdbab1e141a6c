#include "consched/output/assessment.hpp"

namespace consched {

void describe(const Schedule& schedule, const Advice& advice, Assessment& assessment) {
  assessment.schedule = schedule;
  assessment.robustness = schedule.acceleration_ratio();
  for (const long index : contracts_around(schedule, advice)) {
    assessment.contracts.push_back({schedule.length(index), schedule.finish(index)});
  }
}

}  // namespace consched
