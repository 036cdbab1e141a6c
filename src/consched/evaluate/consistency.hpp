#pragma once

#include "consched/advice/advice.hpp"
#include "consched/evaluate/objective.hpp"
#include "consched/schedule/schedule.hpp"
#include "consched/schedule/worth.hpp"

namespace consched {

/// E[ℓ(z)]. It is exact for points, for hardest, and for uniform advice that starts above 0.
/// Here and below, a contract counts with the worth of its length.
Real expected_profit(const Schedule& schedule, const Advice& advice, const Worth& worth = {});

/// All of the advice counts: before a first finish the profit is 0, and after a last it stays. The
/// result is missing where it is unbounded. Throws InputError for `worst` and `average` unless the
/// advice is discrete.
std::optional<Real> consistency(const Schedule& schedule, const Advice& advice,
                                Objective objective = Objective::expected, const Worth& worth = {});
/// No profit of a geometric schedule is 0.
inline Real consistency(const Geometric& schedule, const Advice& advice,
                        Objective objective = Objective::expected) {
  return consistency(Schedule(schedule), advice, objective).value_or(0);
}
/// The same, exact however long its fraction is.
Radical discrete_consistency(const Geometric& schedule, const Points& points, Objective objective);

/// A ratio does not change when the times and the schedule are scaled together. So the result does
/// under some advice as the schedule does if every interruption comes 1% earlier.
inline Schedule as_if_early(const Schedule& schedule) { return schedule.scaled(fraction(100, 99)); }

/// The probability of an interruption before every problem has a result, from a contract that is
/// longer than the overhead.
Real no_result_chance(const Schedule& schedule, const Advice& advice, const Rational& overhead = 0);

/// The advice's points, or InputError saying that `what` needs discrete advice.
const Points& require_discrete(const Advice& advice, std::string_view what);
const Points& require_discrete(const Advice& advice, Objective objective);

}  // namespace consched
