#pragma once

#include "consched/advice/advice.hpp"
#include "consched/schedule/geometric.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

/// A schedule whose value is at most 1 + gap times that of any other with its growth.
struct Optimum {
  Geometric schedule;
  Rational gap;
};

/// Minimises E[z]/E[ℓ] over all phases. The gap is 0 for discrete advice. Otherwise it is at most
/// the one asked for, unless the search's budget ends first.
Optimum best_schedule(const Advice& advice, const Rational& gap, const Progress& progress = {},
                      const Growth& growth = {});

/// Minimises worst_within(schedule, advice, radius) over all phases, with a gap as above.
Optimum best_schedule_within(const Advice& advice, const Real& radius, const Rational& gap,
                             const Progress& progress = {}, const Growth& growth = {});

}  // namespace consched
