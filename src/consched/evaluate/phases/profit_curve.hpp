#pragma once

#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/evaluate/phases/phase_index.hpp"

namespace consched {

/// Whether a closed form shows that all schedules have the same expected profit.
bool is_flat(const Advice& advice, const Growth& growth);

/// The expected profit as a function of the phase c, for searches that ask about many phases.
///
/// Its height h(c) = E[ℓ]/c never rises, and h(bc) = h(c)/b. Any phase from 1 on stands for the
/// schedule with a finish there. Any thread may ask.
class ProfitCurve {
 public:
  /// Sums over the advice's points are kept at `bits`.
  explicit ProfitCurve(Advice advice, Growth growth = {}, Bits bits = 128);

  const Advice& advice() const { return advice_; }
  const Growth& growth() const { return growth_; }
  /// E[ℓ], aiming at a relative width of 2^-accuracy.
  Interval profit(const Radical& phase, Bits accuracy) const;
  /// The points' part of that.
  Interval points_profit(const Radical& phase) const;
  /// The points' part of the integral of h from 1 to a phase.
  Interval points_area(const Rational& phase) const;
  /// The least phase of a point that is at least this one.
  std::optional<Radical> next_point(const Radical& phase) const;

 private:
  Advice advice_;
  Growth growth_;
  Bits bits_;
  /// b − 1.
  Interval rise_;
  std::optional<PhaseIndex> index_;
  /// The points' share of the advice over r, and their whole mass and moment as in PhaseIndex.
  Interval share_;
  Interval mass_;
  Interval moment_;
};

}  // namespace consched
