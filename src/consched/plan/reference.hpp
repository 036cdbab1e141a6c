#pragma once

// The plain definitions. They are slow and share no shortcut with the planner, so claims and tests
// judge the planner with them.

#include <vector>

#include "consched/plan/discrete/discrete_optimum.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// Σ weight·ℓ(time) over the total weight.
Radical plain_expected_profit(const Schedule& schedule, const Points& points);
Radical plain_consistency(const Schedule& schedule, const Points& points, Objective objective);

/// Tries the schedule aligned to each time, in O(k²). For `worst` this is the paper's first method.
Aligned plain_optimum(const Points& points, Objective objective);
/// The index that SEL_n takes, from all n schedules.
long plain_selection(const Points& points, long size);
/// Compares every pair of aligned schedules.
std::vector<FrontPoint> plain_front(const Points& points);

/// The supremum of E[z]/E[ℓ] within an EMD radius, by Dinkelbach's iteration over a fractional
/// knapsack of each atom's moves.
Rational plain_worst_within(const Rational& phase, const Points& points, const Rational& radius);

}  // namespace consched
