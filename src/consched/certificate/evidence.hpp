#pragma once

#include <optional>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/schedule/schedule.hpp"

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

/// Takes a positive radius and the worst case within it, which is nothing if it is unbounded. It
/// shares no code with the adversaries that found that value. A geometric schedule must have
/// rational finishes. Any other must be listed past the advice; if far moves pay, this lists more
/// of it.
Evidence evidence_against(Schedule& schedule, const Points& points, const Rational& radius,
                          const std::optional<Rational>& worst);

/// For irrational finishes: moves that reach `low`, and a price that keeps to `high`. Both must be
/// apart from the worst case by much more than 2^−200 of it.
Evidence evidence_between(const Geometric& schedule, const Points& points, const Rational& radius,
                          const Rational& low, const Rational& high);

}  // namespace consched
