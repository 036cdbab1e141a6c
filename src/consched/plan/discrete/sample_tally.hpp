#pragma once

#include "consched/advice/points/samples.hpp"
#include "consched/plan/objective.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// One schedule's mean profit over the samples for `expected`, and otherwise its consistency. It is
/// exact, and takes one pass on machine integers.
Radical tally_samples(const Schedule& schedule, const Samples& samples, Objective objective);

}  // namespace consched
