#pragma once

#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/plan/objective.hpp"
#include "consched/schedule/endless_schedule.hpp"

namespace consched {

/// The consistency of the whole schedule, with a profit of 0 before its first finish. Nothing where
/// it is unbounded: the objective divides by such a profit.
std::optional<Real> endless_consistency(const EndlessSchedule& schedule, const Advice& advice,
                                        Objective objective);

/// Encloses Σ (xᵢ − xᵢ₋₁)·P(Z ≥ Sᵢ) over the contracts after the list. It aims at an absolute width
/// of 2^-accuracy of the family's mean.
Interval unlisted_profit(const EndlessSchedule& schedule, const Family& family, Bits accuracy);

}  // namespace consched
