#pragma once

#include <optional>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/schedule/endless_schedule.hpp"

namespace consched {

/// What shows, from both sides, that the worst case within a radius is c.
struct Evidence {
  /// A weight goes from an advised time to just before the goal.
  struct Move {
    Rational time;
    Rational goal;
    Rational weight;
  };
  /// They account for all of the advice. With the drift they reach the ratio c.
  std::vector<Move> moves;
  /// The part of the radius that a vanishing weight spends on going ever farther.
  Rational drift;
  /// A λ with λ·radius + E[sup over y of y − c·ℓ(y) − λ·|y − z|] = 0, so that no ratio passes c.
  Rational price;
};

// Each of these takes a positive radius and the worst case within it, which is nothing if it is
// unbounded. They share no code with the adversaries that found that value.

Evidence evidence_against(const Rational& phase, const Points& points, const Rational& radius,
                          const Rational& worst);
Evidence evidence_against(const FiniteSchedule& schedule, const Points& points,
                          const Rational& radius, const std::optional<Rational>& worst);
/// The schedule must be listed past the advice. If far moves pay, this lists more of it.
Evidence evidence_against(EndlessSchedule& schedule, const Points& points, const Rational& radius,
                          const std::optional<Rational>& worst);

}  // namespace consched
