#pragma once

#include <array>
#include <vector>

#include "consched/advice/advice.hpp"
#include "consched/advice/distance/power_tails.hpp"

namespace consched {

/// D(t), the first advice's survival function minus the second's, at one precision. Families that
/// both have cancel first.
class SurvivalGap {
 public:
  SurvivalGap(const Advice& first, const Advice& second, Bits bits);

  /// What is known at one time. D is the difference of two falling functions, its two sides.
  struct Node {
    Rational time;
    std::array<Interval, 2> just_before;
    std::array<Interval, 2> just_after;
    /// The integral of each side from here on.
    std::array<Interval, 2> excess;
    /// The part of both integrals that does not come from power tails.
    Interval light_excess;
  };

  Node node(const Rational& time) const;
  /// The atoms and the ends of the supports, rising. D is analytic between them.
  const std::vector<Rational>& corners() const { return corners_; }

  /// Encloses D between two times with no corner between them, by a Taylor expansion.
  Interval taylor_range(const Node& start, const Rational& end) const;
  /// The power tails' part of D, past all corners.
  const PowerTails& power_tails() const { return powers_; }

 private:
  /// One side's atoms, with the sums of weight and of weight·time from each one on.
  struct Steps {
    std::vector<Rational> times;
    std::vector<Interval> weight_from;
    std::vector<Interval> moment_from;
  };

  Steps steps_of(const Advice& advice);

  Bits bits_;
  long scale_;
  /// With negative weights for the second advice.
  std::vector<Advice::Component> families_;
  std::vector<Rational> corners_;
  std::array<Steps, 2> steps_;
  PowerTails powers_;
};

}  // namespace consched
