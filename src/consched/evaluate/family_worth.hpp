#pragma once

#include "consched/advice/advice.hpp"
#include "consched/schedule/schedule.hpp"
#include "consched/schedule/worth.hpp"

namespace consched {

/// P(z ≥ time), also at an irrational time.
Real chance_of_reaching(const Advice& advice, const Radical& time);

/// E[worth(ℓ)] for any schedule: exact where the family has a closed form for it.
Real family_worth(const FamilyPointer& family, const Schedule& schedule, const Worth& worth);

}  // namespace consched
