#pragma once

#include <array>
#include <optional>
#include <vector>

#include "consched/advice/advice.hpp"
#include "consched/advice/distance/power_tails.hpp"

namespace consched {

/// D(t), the first advice's survival function minus the second's, at one precision.
///
/// The ends of the supports cut time into stretches, and it answers for one of them at a time. On a
/// stretch, a family that both have cancels, even if only one of them caps it later.
class SurvivalGap {
 public:
  SurvivalGap(const Advice& first, const Advice& second, Bits bits);

  /// Where the stretches start, rising from 0. The last has no end, and holds no atom.
  const std::vector<Rational>& corners() const { return corners_; }
  /// Moves to the stretch that starts at this corner. They must be taken in order.
  void enter(const Rational& corner);

  /// D is the difference of two falling functions, its two sides. These are their values.
  struct Node {
    Rational time;
    std::array<Interval, 2> just_before;
    std::array<Interval, 2> just_after;
    /// Each side's number of rows before the time, and of those no later than it.
    std::array<std::size_t, 2> rank{};
    std::array<std::size_t, 2> rank_after{};
  };
  Node node(const Rational& time) const;
  /// Each side's integral from a time on, as if the stretch had no end.
  std::array<Interval, 2> excess(const Rational& time) const;
  /// A time of an atom strictly between two nodes, if there is one.
  std::optional<Rational> atom_between(const Node& start, const Node& end) const;

  /// Whether both sides have a family, so that they may nearly cancel.
  bool may_cancel() const;
  /// Encloses D between two times with no atom between them, by a Taylor expansion.
  Interval taylor_range(const Node& start, const Node& end) const;

  /// On the last stretch: the powers of t that the power tails approach.
  PowerTails power_tails() const;
  /// Bounds the area between D and the sum of those powers, from a positive time on.
  Interval area_off_powers(const Rational& time) const;

 private:
  /// A family, and the advice's parts that are that family, whole or capped. The second advice's
  /// have negative weights.
  struct Group {
    FamilyPointer family;
    std::vector<Advice::Component> parts;
    Interval weight;
  };
  /// A family's part of one side on this stretch.
  struct Term {
    const Family* family;
    std::size_t side;
    Interval weight;
  };
  /// One side's points.
  struct Steps {
    Points points;
    std::size_t side;
    Interval share;
  };

  Bits bits_;
  long scale_;
  std::vector<Rational> corners_{0};
  std::vector<Steps> steps_;
  std::vector<Group> groups_;
  std::vector<Term> terms_;
  Rational corner_;
};

}  // namespace consched
