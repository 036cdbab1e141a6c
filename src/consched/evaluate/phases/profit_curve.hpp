#pragma once

#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/evaluate/phases/phase_index.hpp"

namespace consched {

/// Whether a closed form shows that all schedules have the same expected profit.
bool is_flat(const Advice& advice);

/// The expected profit as a function of the phase c, for searches that ask about many phases.
///
/// Its height h(c) = E[ℓ]/c never rises, and h(2c) = h(c)/2. Any thread may ask.
class ProfitCurve {
 public:
  /// Sums over the advice's points are kept at `bits`.
  explicit ProfitCurve(Advice advice, Bits bits = 128);

  const Advice& advice() const { return advice_; }
  /// E[ℓ] for a phase from 1 to 2, aiming at a relative width of 2^-accuracy.
  Interval profit(const Radical& phase, Bits accuracy) const;
  /// The points' part of that.
  Interval points_profit(const Radical& phase) const;
  /// The points' part of the integral of h from 1 to a phase of at most 2.
  Interval points_area(const Rational& phase) const;
  /// The least phase of a point that is at least this one.
  std::optional<Rational> next_point(const Rational& phase) const;

 private:
  Advice advice_;
  Bits bits_;
  std::optional<PhaseIndex> index_;
  /// The points' share of the advice, and their whole mass and moment as in PhaseIndex.
  Interval share_;
  Interval mass_;
  Interval moment_;
};

}  // namespace consched
