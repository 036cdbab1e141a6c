#pragma once

// The plain definitions. They are slow and share no shortcut with the planner, so claims and tests
// judge the planner with them.

#include <vector>

#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/schedule/geometric.hpp"

namespace consched {

/// Σ weight·ℓ(time) over the total weight.
Radical plain_expected_profit(const Geometric& schedule, const Points& points);
Radical plain_consistency(const Geometric& schedule, const Points& points, Objective objective);

/// Tries the schedule aligned to each time, in O(k²). For `worst` this is the paper's first method.
Aligned plain_optimum(const Points& points, Objective objective);
}  // namespace consched
