#pragma once

#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/plan/objective.hpp"
#include "consched/schedule/finite_schedule.hpp"

namespace consched {

struct FiniteConsistency {
  /// Nothing where it is unbounded: the objective divides by a profit of 0.
  std::optional<Real> value;
  /// For discrete advice, the earliest of the times with the largest ratio.
  std::optional<Rational> worst_time;
};

/// All of the advice counts. Before the first finish the profit is 0, and after the last it stays.
FiniteConsistency finite_consistency(const FiniteSchedule& schedule, const Advice& advice,
                                     Objective objective);

/// The probability of an interruption before a time.
Real share_before(const Advice& advice, const Rational& time);

}  // namespace consched
