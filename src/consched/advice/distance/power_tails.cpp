#include "consched/advice/distance/power_tails.hpp"

#include <deque>
#include <utility>

namespace consched {
namespace {

/// A range of u = ln t.
struct LogCell {
  Interval start;
  std::optional<Interval> end;

  /// e^(−rate·u) at the start and at the end, for a positive rate.
  std::pair<Interval, Interval> decay(const Rational& rate) const {
    return {exp(start * -rate), end ? exp(*end * -rate) : Interval(start.bits())};
  }

  /// The integral of t^-α.
  Interval area(const Rational& alpha) const {
    const auto [first, last] = decay(alpha - 1);
    return (first - last) / (alpha - 1);
  }
};

}  // namespace

Interval power_tails_area(const PowerTails& tails, const Rational& start,
                          const std::optional<Rational>& end, long negligible) {
  const auto& [slowest, leading] = *tails.begin();
  const Bits bits = leading.bits() + 32;
  std::deque<LogCell> open{{log(Interval(start, bits)), std::nullopt}};
  if (end) {
    open.front().end = log(Interval(*end, bits));
  }
  Interval total(bits);
  for (long cells_left = 2000 + 8 * bits; !open.empty(); open.pop_front(), --cells_left) {
    const LogCell& cell = open.front();
    // Divided by the slowest power, every other term moves monotonically towards 0.
    Interval range = leading;
    Interval signed_area(bits);
    for (const auto& [alpha, coefficient] : tails) {
      signed_area += coefficient * cell.area(alpha);
      if (alpha != slowest) {
        const auto [first, last] = cell.decay(alpha - slowest);
        range += coefficient * hull(first, last);
      }
    }
    const Interval overlap = max(min(range.upper_end(), -range.lower_end()), Interval());
    const Interval doubt = ldexp(overlap * cell.area(slowest), 1);
    if (doubt.magnitude() <= negligible || cells_left <= 0) {
      total += abs(signed_area) + hull(Interval(), doubt);
      continue;
    }
    const Interval middle =
        (cell.end ? ldexp(cell.start + *cell.end, -1) : cell.start + abs(cell.start) + 1)
            .lower_end();
    open.push_back({cell.start, middle});
    open.push_back({middle, cell.end});
  }
  return total;
}

}  // namespace consched
