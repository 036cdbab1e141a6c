#pragma once

// The filter in front of the exact choice. It works on machine integers and decides nothing: it
// returns phases, in rising order, that are sure to include every winner.

#include <vector>

#include "consched/evaluate/objective.hpp"
#include "consched/evaluate/phases/phase_index.hpp"

namespace consched {

/// For the best of all geometric schedules.
std::vector<Radical> optimum_shortlist(const PhaseIndex& index, Objective objective);

/// For the best of `size` evenly spaced phases from the lowest on.
std::vector<Radical> portfolio_shortlist(const PhaseIndex& index, long size,
                                         const Radical& lowest = Radical(1));

/// For the schedules that no other beats on both the worst and the average ratio.
std::vector<Radical> front_shortlist(const PhaseIndex& index);

}  // namespace consched
