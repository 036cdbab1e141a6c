#include <algorithm>
#include <cmath>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/searches.hpp"

namespace consched {
namespace {

std::optional<Rational> corner_after(const Tails& tails, const Rational& time) {
  std::optional<Rational> corner = tails.first_after(time);
  for (const auto& [weight, family] : tails.advice().components()) {
    for (const auto& end : {std::optional(family->about().earliest), family->about().latest}) {
      if (end && *end > time && (!corner || *end < *corner)) {
        corner = end;
      }
    }
  }
  return corner;
}

}  // namespace

Distribution distribution_of(const Tails& tails, const Rational& gap, const Worth& worth) {
  constexpr double farthest = 0x1p400;
  const Advice& advice = tails.advice();
  const long unit = octave(advice.mean().tighten(16).upper());
  Distribution distribution{unit, 1, 1};
  distribution.discrete = advice.discrete() != nullptr ? &tails : nullptr;
  distribution.worth = ScaledWorth(worth, unit);
  const double negligible = std::max(
      std::min(gap.approximate() / 200, distribution.discrete != nullptr ? 1e-11 : 1.0), 1e-15);
  const long accuracy = 4 - std::ilogb(negligible);
  // An error in a survival counts in proportion to its time.
  const auto survival = [&tails, unit, accuracy](double time) {
    return tails.survival_after(outward::exact(time, unit),
                                accuracy + std::max(std::ilogb(time), 0));
  };
  distribution.survival = [survival](double time) { return outward::up(survival(time)); };
  distribution.corner = [&tails](const Rational& time) { return corner_after(tails, time); };

  // No contract is longer than the time of the interruption.
  const auto before = [&] {
    return distribution.worth(distribution.start) * outward::up(1 - survival(distribution.start));
  };
  const auto beyond = [&] {
    const Rational time = outward::exact(distribution.end, unit);
    const Tail<Interval> tail = tails.beyond(time, accuracy + 32);
    return outward::up(worth.ends_level() ? tail.survival : ldexp(tail.moment, -unit));
  };
  while (before() > negligible && distribution.start > 1 / farthest) {
    distribution.start /= 2;
  }
  while (beyond() > negligible && distribution.end < farthest) {
    distribution.end *= 2;
  }
  distribution.outside = outward::up(before() + beyond());
  return distribution;
}

}  // namespace consched
