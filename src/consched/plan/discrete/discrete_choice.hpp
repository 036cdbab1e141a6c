#pragma once

#include "consched/plan/discrete/phase_table.hpp"

namespace consched {

// The one place where the fast path for samples meets the exact path. The filter's shortlist is
// evaluated exactly; without a shortlist, every candidate is.

/// The best of all schedules; the lowest phase among ties.
PhaseTable::Best best_aligned(const Points& points, Objective objective);

/// The member of S_size with the least expected ratio. Members never tie: their ratios are rational
/// multiples of different irrational powers of two.
PhaseTable::Best best_member(const Points& points, long size);

}  // namespace consched
