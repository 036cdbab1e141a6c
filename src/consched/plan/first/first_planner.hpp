#pragma once

#include "consched/plan/planner.hpp"

namespace consched {

/// What make_plan and planned_schedule do for a request with a first contract.
EndlessSchedule first_schedule(const Advice& advice, const PlanRequest& request);
Plan first_plan(const Advice& advice, const PlanRequest& request, const Progress& progress);

/// b²·ln b/(b − 1)²: the consistency that the geometric schedules of base b attain on average over
/// their phase.
Real geometric_bound(const Rational& base);
/// The base with the least such bound that the robustness allows, to five decimals.
Rational best_base(const Rational& robustness);

}  // namespace consched
