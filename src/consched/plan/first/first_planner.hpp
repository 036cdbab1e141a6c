#pragma once

#include "consched/plan/planner.hpp"

namespace consched {

/// The search of a class with a first contract.
Choice choose_first(const Advice& advice, const FirstClass& among, const PlanProblem& problem,
                    const Progress& progress);

/// b²·ln b/(b − 1)²: the consistency that the geometric schedules of base b attain on average over
/// their phase.
Real geometric_bound(const Rational& base);
/// The base with the least such bound that the robustness allows, to five decimals.
Rational best_base(const Rational& robustness);

}  // namespace consched
