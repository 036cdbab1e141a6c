#include "consched/plan/first/search/scaled_worth.hpp"

#include "consched/number/outward.hpp"

namespace consched {

// Each knot moves to the left and up, which only raises a function that never falls.
ScaledWorth::ScaledWorth(Worth exact, long unit)
    : exact_(std::move(exact)), is_length_(exact_.is_length()) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const Rational& range = exact_.knots().back().worth;
  unit_ = exact_.ends_level() && range.sign() > 0 ? range : ldexp(1, unit);
  const Interval whole(unit_, 64);
  for (const auto& [length, worth] : exact_.knots()) {
    const double start = outward::down(ldexp(Interval(length, 64), -unit));
    const double height = outward::up(Interval(worth, 64) / whole);
    if (!pieces_.empty()) {
      Piece& before = pieces_.back();
      const double slope = outward::difference_up(height, before.first) /
                           outward::difference_down(start, before.start);
      before = {before.start, start, before.first, height,
                slope < infinity ? outward::up(slope) : std::numeric_limits<double>::max()};
    }
    pieces_.push_back({start, infinity, height, exact_.ends_level() ? height : infinity,
                       exact_.ends_level() ? 0.0 : 1.0});
  }
}

}  // namespace consched
