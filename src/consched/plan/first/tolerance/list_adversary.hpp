#pragma once

#include <optional>

#include "consched/plan/first/timeline.hpp"
#include "consched/plan/robust/tolerance.hpp"
#include "consched/schedule/endless_schedule.hpp"

namespace consched {

/// The supremum of E[z]/E[ℓ(z)] over all distributions within an earth mover's distance of the
/// advice. Nothing where it is unbounded: the radius can put everything before the first finish.
/// It is exact for discrete advice, and otherwise enclosed to about 40 digits at most. Of the
/// shift, only `early_cost` is given.
///
/// After the last finish of a finite schedule, the profit stays as it is.
std::optional<WorstCase> worst_within(const FiniteSchedule& schedule, const Advice& advice,
                                      const Real& radius);
std::optional<WorstCase> worst_within(const EndlessSchedule& schedule, const Advice& advice,
                                      const Real& radius);

/// About the same for a positive radius, or infinity. It only steers a search.
double rough_worst_within(const EndlessSchedule& schedule, const Timeline& timeline,
                          const Rational& radius, Bits accuracy);

}  // namespace consched
