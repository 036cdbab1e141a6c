#pragma once

// How a schedule of either kind does. A result is missing where it is unbounded: before the finish
// of a first contract, the profit is 0.

#include <optional>

#include "consched/plan/objective.hpp"
#include "consched/plan/robust/tolerance.hpp"
#include "consched/schedule/any_schedule.hpp"

namespace consched {

std::optional<Real> consistency_of(const AnySchedule& schedule, const Advice& advice,
                                   Objective objective = Objective::expected);

/// A ratio does not change when the times and the schedule are scaled together, so a schedule
/// stretched by this factor does as the schedule does on times that are 1% earlier.
inline Rational early_stretch() { return fraction(100, 99); }

/// The consistency if every interruption comes 1% earlier than advised.
std::optional<Real> consistency_if_early(const AnySchedule& schedule, const Advice& advice,
                                         Objective objective);

std::optional<WorstCase> worst_case_of(const AnySchedule& schedule, const Advice& advice,
                                       const Real& radius);

}  // namespace consched
