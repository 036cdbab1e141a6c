#include <algorithm>
#include <cmath>

#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/search/searches.hpp"

namespace consched {
namespace {

std::optional<Rational> corner_after(const Timeline& timeline, const Rational& time) {
  std::optional<Rational> corner = timeline.first_after(time);
  for (const auto& [weight, family] : timeline.advice().components()) {
    for (const auto& end : {std::optional(family->about().earliest), family->about().latest}) {
      if (end && *end > time && (!corner || *end < *corner)) {
        corner = end;
      }
    }
  }
  return corner;
}

}  // namespace

Outlook outlook_of(const Timeline& timeline, const Rational& gap) {
  constexpr double farthest = 0x1p400;
  const Advice& advice = timeline.advice();
  const long unit = octave(advice.mean().tighten(16).upper());
  Outlook outlook{unit, 1, 1};
  outlook.discrete = advice.discrete() != nullptr ? &timeline : nullptr;
  const double negligible =
      std::max(std::min(gap.approximate() / 200, outlook.discrete != nullptr ? 1e-11 : 1.0), 1e-15);
  const long accuracy = 4 - std::ilogb(negligible);
  // An error in a chance counts in proportion to its time.
  const auto chance = [&timeline, unit, accuracy](double time) {
    return timeline.chance_after(outward::exact(time, unit),
                                 accuracy + std::max(std::ilogb(time), 0));
  };
  outlook.chance = [chance](double time) { return outward::up(chance(time)); };
  outlook.corner = [&timeline](const Rational& time) { return corner_after(timeline, time); };

  // No profit exceeds the time of the interruption.
  const auto before = [&] { return outlook.start * outward::up(1 - chance(outlook.start)); };
  const auto beyond = [&] {
    const Rational time = outward::exact(outlook.end, unit);
    return outward::up(ldexp(timeline.beyond(time, accuracy + 32).moment, -unit));
  };
  while (before() > negligible) {
    outlook.start /= 2;
  }
  while (beyond() > negligible && outlook.end < farthest) {
    outlook.end *= 2;
  }
  outlook.outside = outward::up(before() + beyond());
  return outlook;
}

}  // namespace consched
