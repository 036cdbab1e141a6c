#pragma once

// The fast path for samples. It works on machine integers and decides nothing: it returns a few
// phases that are sure to include every winner, or nothing when too many are left.

#include <optional>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/number/radical.hpp"
#include "consched/plan/objective.hpp"

namespace consched {

/// Phases in rising order.
using Shortlist = std::optional<std::vector<Radical>>;

/// For the best of all schedules. `points` must hold samples.
Shortlist optimum_shortlist(const Points& points, Objective objective);

/// For the best member of S_size.
Shortlist portfolio_shortlist(const Points& points, long size);

}  // namespace consched
