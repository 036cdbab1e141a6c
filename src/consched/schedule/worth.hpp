#pragma once

#include <memory>
#include <vector>

#include "consched/number/real.hpp"

namespace consched {

/// What a finished contract is worth, as a function of its length. It is linear between its knots,
/// starts at 0 and never falls. After the last knot it is level, or rises as the length does.
/// Copies are cheap.
class Worth {
 public:
  struct Knot {
    Rational length;
    Rational worth;
  };
  /// worth = height + slope·length.
  struct Line {
    Rational height;
    Rational slope;
  };

  /// The length itself, which is the paper's profit.
  Worth() : Worth({{0, 0}}, false) {}
  /// Level after the last knot. The first knot is (0, 0), and the lengths rise.
  explicit Worth(std::vector<Knot> knots) : Worth(std::move(knots), true) {}

  const std::vector<Knot>& knots() const { return *knots_; }
  bool ends_level() const { return level_; }
  bool is_length() const { return !level_ && knots_->size() == 1; }

  Real operator()(const Radical& length) const;
  Rational operator()(const Rational& length) const;
  /// The line that it follows from a knot to the next, or for ever.
  Line line_from(std::size_t knot) const;
  /// The last knot at or before a length.
  std::size_t knot_before(const Radical& length) const;
  /// At most `most` lines that lie above it from `low` to `high`, in order: edges of its concave
  /// hull.
  std::vector<Line> lines_above(const Rational& low, const Rational& high, std::size_t most) const;

  /// The same for contracts that each take an overhead beyond their budget, and that count only for
  /// what they add to a result with the budget `held`.
  Worth of_budget(const Rational& overhead, const Rational& held = 0) const;
  /// On a clock that is slower by a factor. A worth that is a time is multiplied too.
  Worth slowed(const Rational& factor) const;

 private:
  Worth(std::vector<Knot> knots, bool level)
      : knots_(std::make_shared<std::vector<Knot>>(std::move(knots))), level_(level) {}

  std::shared_ptr<const std::vector<Knot>> knots_;
  bool level_;
};

}  // namespace consched
