#pragma once

#include "consched/advice/points.hpp"
#include "consched/plan/objective.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// A few atoms under which the schedule has exactly the consistency that it has under the samples.
/// Samples that get the same profit become one atom: their mean, or for `worst` the latest.
Points condensed_for(const Schedule& schedule, const Samples& samples, Objective objective);

}  // namespace consched
