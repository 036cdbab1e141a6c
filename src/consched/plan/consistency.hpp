#pragma once

#include "consched/advice/advice.hpp"
#include "consched/plan/objective.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// E[ℓ(z)]. It is exact for points, for hardest, and for uniform advice that starts above 0.
Real expected_profit(const Schedule& schedule, const Advice& advice);

/// Throws InputError for `worst` and `average` unless the advice is discrete.
Real consistency(const Schedule& schedule, const Advice& advice,
                 Objective objective = Objective::expected);
/// The same, exact however long its fraction is.
Radical discrete_consistency(const Schedule& schedule, const Points& points, Objective objective);

/// The advice's points, or InputError saying that `what` needs discrete advice.
const Points& require_discrete(const Advice& advice, std::string_view what);
const Points& require_discrete(const Advice& advice, Objective objective);

}  // namespace consched
