#pragma once

#include <optional>

#include "consched/advice/families/family.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// E[ℓ] = Σ (t/4)·P(Z ≥ t) over the finish times t = phase·2^i.
struct ProfitSum {
  /// The whole sum, both infinite tails included.
  Interval value;
  /// The indices whose terms were evaluated. Under a power tail the last stands for all later ones.
  long first = 0;
  long last = 0;
};

/// Adds terms until both tails are about as small as the phase's rounding error.
ProfitSum profit_sum(const Family& family, const Interval& phase);

/// Σ 2^((1−α)j) over j ≥ 0: what a term of a power tail is multiplied by to cover all later ones.
Interval power_tail_factor(const Rational& alpha, Bits bits);

/// The same sum: exact where it has finitely many algebraic terms, and otherwise a recipe.
Real family_profit(const FamilyPointer& family, const Schedule& schedule);

}  // namespace consched
