#include "consched/plan/first/timeline.hpp"

#include <algorithm>

namespace consched {

Interval Timeline::chance_after(const Rational& time, long accuracy) const {
  constexpr Bits bits = 64;
  Interval chance(bits);
  if (const Points* points = advice_.points()) {
    chance = points->enclosed_from(Quantity::weight, points->rank_after(time), bits) *
             advice_.points_weight().enclose(bits);
  }
  for (const auto& [weight, family] : advice_.components()) {
    if (const auto& latest = family->about().latest; !latest || time < *latest) {
      chance += weight.enclose(bits) * family->survival(time, bits, accuracy);
    }
  }
  return chance;
}

Beyond<Interval> Timeline::beyond(const Rational& time, Bits bits) const {
  Beyond<Interval> total{Interval(bits), Interval(bits)};
  if (const Points* points = advice_.points()) {
    const std::size_t rank = points->rank(time);
    const Interval share = shared_enclosure(advice_.points_weight(), bits);
    total = {share * points->enclosed_from(Quantity::weight, rank, bits),
             share * points->enclosed_from(Quantity::moment, rank, bits)};
  }
  for (const auto& [weight, family] : advice_.components()) {
    const Interval share = shared_enclosure(weight, bits);
    const Interval chance =
        family->survival(time, bits, bits + std::max(octave(time) - family->mean_octave(), 0L));
    total.chance += share * chance;
    total.moment += share * (chance * time + family->excess(Interval(time, bits)));
  }
  return total;
}

bool Timeline::is_exact() const {
  return advice_.discrete() != nullptr && advice_.discrete()->is_exact();
}

Beyond<Rational> Timeline::exactly_beyond(const Rational& time) const {
  const Points& points = *advice_.discrete();
  const std::size_t rank = points.rank(time);
  return {points.exact_from(Quantity::weight, rank), points.exact_from(Quantity::moment, rank)};
}

std::optional<Rational> Timeline::first_after(const Rational& time) const {
  const Points* points = advice_.points();
  if (points == nullptr || time >= points->latest()) {
    return std::nullopt;
  }
  return time < points->earliest() ? points->earliest() : points->time(points->rank_after(time));
}

std::optional<Rational> Timeline::last_before(const Rational& time) const {
  const Points* points = advice_.points();
  if (points == nullptr || time <= points->earliest()) {
    return std::nullopt;
  }
  return points->time(points->rank(time) - 1);
}

}  // namespace consched
