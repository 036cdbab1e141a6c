#pragma once

#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// E[ℓ] = (b − 1)/r·Σ t·P(Z ≥ t) over the finish times t = phase·b^i, for a phase from 1 to b.
struct ProfitSum {
  /// The whole sum, both infinite tails included.
  Interval value;
  /// The indices whose terms were evaluated. Under a power tail the last stands for all later ones.
  long first = 0;
  long last = 0;
};

/// Adds terms until both tails are about as small as the rounding error at this precision.
/// With `from`, the indices below it are left out.
ProfitSum profit_sum(const Family& family, const Radical& phase, Bits bits,
                     const Growth& growth = {}, std::optional<long> from = {});

/// The sum, aiming at a relative width of 2^-accuracy.
Interval tight_profit(const Family& family, const Radical& phase, Bits accuracy,
                      const Growth& growth = {});

/// Under a power tail: what a term at t or later, inside the support, is multiplied by to cover
/// those at all later finishes too. It holds for t·P(Z ≥ t), the excess and t²·density alike.
Interval power_tail_factor(const Family& family, const Interval& t, const Growth& growth = {});

/// What the finishes from the index `from` on add to E[ℓ], or all of them; exact where it can be.
Real geometric_profit(const FamilyPointer& family, const Geometric& schedule,
                      std::optional<long> from);

/// Encloses Σ (xᵢ − xᵢ₋₁)·P(Z ≥ Sᵢ) over the contracts that next_length adds to a list. It aims at
/// an absolute width of 2^-accuracy of the family's mean.
Interval unlisted_profit(const Schedule& schedule, const Family& family, Bits accuracy);

/// E[ℓ] for any schedule: exact where the family has a closed form for it, and otherwise a recipe.
Real family_profit(const FamilyPointer& family, const Schedule& schedule);

}  // namespace consched
