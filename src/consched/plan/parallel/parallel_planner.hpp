#pragma once

#include "consched/plan/planner.hpp"

namespace consched {

/// Throws InputError, with the reason, for a class that is empty on a platform.
void require_class_on(Platform platform, const FirstClass& among);

/// The search of a class with a first contract, on several processors or for several problems. The
/// schedule is checked exactly to be of the class, but its bound is only that of a perfect
/// forecast.
Choice choose_parallel(const Advice& advice, const FirstClass& among, const PlanProblem& problem,
                       const Progress& progress);

}  // namespace consched
