#pragma once

#include <deque>

#include "consched/evaluate/phases/family_curve.hpp"
#include "consched/evaluate/phases/profit_curve.hpp"

namespace consched {

/// Bounds on the worst case within an EMD radius η, for any advice and any rational phase c
/// on the grid of phase_range.hpp.
///
/// The cheapest way to cut the expected profit to c·y is to move the times just after a finish to
/// just before it, the nearest first. That costs C = κ∫(h − y)⁺ from c on, with κ = r/(b − 1). What
/// is left of η delays other times, so the ratio becomes min(r, (E[z] + η − 2C)/(c·y)).
/// docs/model.md derives it.
class Adversary {
 public:
  Adversary(const Advice& advice, const Real& radius, Bits accuracy, const Growth& growth = {});

  /// A move that is within the radius: it brings the profit to at most c·height for at most `cost`.
  struct Move {
    Interval height;
    Interval cost;
  };

  struct Bracket {
    Move move;
    /// Encloses the supremum; the move attains its lower end.
    Interval ratio;
    /// What the move attains before the ratio is capped at r.
    Interval uncapped;
    /// The best move reaches to a phase between these two.
    Rational near;
    Rational far;
  };

  /// Bisects on how far the move reaches, until the ratio is tight or after `steps` steps.
  Bracket bracket(const Rational& phase, long steps) const;
  Bracket bracket(const Rational& phase) const { return bracket(phase, bits_); }
  /// Encloses the supremum at any phase from 1 to b, by rationals of so many bits on either side.
  Interval ratio_at(const Radical& phase, Bits bits) const;

  /// Bounds the worst case from below at every phase between two that have these moves.
  Interval floor_between(const Rational& start, const Move& first, const Rational& end,
                         const Move& second) const;

  /// The same from the bracket at the first phase alone. It is the better bound where the profit
  /// hardly changes with the phase.
  Interval floor_after(const Rational& start, const Bracket& first, const Rational& end) const;

  const ProfitCurve& curve() const { return curve_; }
  const Interval& height(const Rational& phase) const { return node(phase).height; }
  /// Bounds the derivative of E[ℓ] in the logarithm of the phase from above.
  Interval steepest_rise(const Rational& from, const Rational& to) const;

 private:
  const CurvePoint& node(const Rational& phase) const;
  Move move_to(const Rational& phase, const Rational& reach) const;
  Interval ratio_after(const Rational& phase, const Move& move) const;
  Interval ceiling(const Rational& phase, const Rational& reach) const;
  Move mixed(const Move& cheap, const Move& dear) const;

  Bits accuracy_;
  Bits bits_;
  ProfitCurve curve_;
  /// One for each of the advice's components.
  std::deque<FamilyCurve> families_;
  Interval mean_;
  Interval radius_;
  Interval kappa_;
  Interval robustness_;
  /// The last phase of the grid, and one that no move from there reaches.
  Rational last_phase_;
  Rational furthest_;
  Memo<Rational, CurvePoint> nodes_;
};

}  // namespace consched
