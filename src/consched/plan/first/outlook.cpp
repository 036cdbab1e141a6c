#include <algorithm>
#include <cmath>

#include "consched/plan/first/outward.hpp"
#include "consched/plan/first/searches.hpp"
#include "consched/plan/first/sketch.hpp"

namespace consched {
namespace {

Rational deadline_in(const Timeline& timeline, const Rational& low, const Rational& high) {
  const Advice& advice = timeline.advice();
  std::optional<Rational> corner = timeline.first_after(low);
  if (advice.discrete() != nullptr) {
    return corner.value_or(high);
  }
  for (const auto& [weight, family] : advice.components()) {
    for (const auto& end : {std::optional(family->about().earliest), family->about().latest}) {
      if (end && *end > low && (!corner || *end < *corner)) {
        corner = end;
      }
    }
  }
  return corner && *corner <= high ? *corner : short_decimal(low, (low + high) / 2);
}

}  // namespace

Outlook outlook_of(const Timeline& timeline, const Rational& gap) {
  constexpr double farthest = 0x1p400;
  const Advice& advice = timeline.advice();
  const long unit = octave(advice.mean().tighten(16).upper());
  Outlook outlook{unit, 1, 1};
  outlook.discrete = advice.discrete() != nullptr;
  const double negligible =
      std::max(std::min(gap.approximate() / 200, outlook.discrete ? 1e-11 : 1.0), 1e-15);
  const long accuracy = 4 - std::ilogb(negligible);
  // An error in a chance counts in proportion to its time.
  const auto chance = [&timeline, unit, accuracy](double time) {
    return timeline.chance_after(outward::exact(time, unit),
                                 accuracy + std::max(std::ilogb(time), 0));
  };
  outlook.chance = [chance](double time) { return outward::up(chance(time)); };
  outlook.deadline = [&timeline, unit](double low, double high) {
    return deadline_in(timeline, outward::exact(low, unit), outward::exact(high, unit));
  };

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
