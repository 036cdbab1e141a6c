#include "consched/evaluate/tails.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

namespace consched {

/// Searches come back to the same few ranks.
struct Tails::Memory {
  std::mutex lock;
  std::map<std::pair<std::size_t, Bits>, Tail<Interval>> sums;
};

Tails::Tails(Advice advice) : advice_(std::move(advice)), memory_(std::make_shared<Memory>()) {}

Tail<Interval> Tails::from_rank(std::size_t rank, Bits bits) const {
  const std::scoped_lock guard(memory_->lock);
  const auto [known, is_new] = memory_->sums.try_emplace({rank, bits});
  if (is_new) {
    const Interval share = shared_enclosure(advice_.points_weight(), bits);
    known->second = {share * advice_.points()->enclosed_from(Quantity::weight, rank, bits),
                     share * advice_.points()->enclosed_from(Quantity::moment, rank, bits)};
  }
  return known->second;
}

Interval Tails::survival_from(const Rational& time) const {
  return from_rank(advice_.discrete()->rank(time), 64).survival;
}

Real Tails::excess(const Rational& time) const {
  std::vector<Real> parts;
  if (const Points* points = advice_.points()) {
    const std::size_t rank = points->rank(time);
    parts.push_back(advice_.points_weight() * (points->from(Quantity::moment, rank) -
                                               time * points->from(Quantity::weight, rank)));
  }
  for (const auto& [weight, family] : advice_.components()) {
    const Family::Description& about = family->about();
    if (time <= about.earliest) {
      parts.push_back(weight * (about.mean - time));
    } else if (!about.latest || time < *about.latest) {
      const auto exact = family->exact_excess(time);
      parts.push_back(weight *
                      (exact ? *exact : Real::from_recipe([part = family, time](Bits bits) {
                        return part->excess(Interval(time, bits));
                      })));
    }
  }
  return sum(parts);
}

Interval Tails::survival_after(const Rational& time, long accuracy) const {
  constexpr Bits bits = 64;
  Interval survival(bits);
  if (const Points* points = advice_.points()) {
    survival = from_rank(points->rank_after(time), bits).survival;
  }
  for (const auto& [weight, family] : advice_.components()) {
    if (const auto& latest = family->about().latest; !latest || time < *latest) {
      survival += weight.enclose(bits) * family->survival(time, bits, accuracy);
    }
  }
  return survival;
}

Tail<Interval> Tails::beyond(const Rational& time, Bits bits) const {
  Tail<Interval> total{Interval(bits), Interval(bits)};
  if (const Points* points = advice_.points()) {
    total = from_rank(points->rank(time), bits);
  }
  for (const auto& [weight, family] : advice_.components()) {
    const Interval share = shared_enclosure(weight, bits);
    const Interval survival =
        family->survival(time, bits, bits + std::max(octave(time) - family->mean_octave(), 0L));
    total.survival += share * survival;
    total.moment += share * (survival * time + family->excess(Interval(time, bits)));
  }
  return total;
}

bool Tails::is_exact() const {
  return advice_.discrete() != nullptr && advice_.discrete()->is_exact();
}

Tail<Rational> Tails::exactly_beyond(const Rational& time) const {
  const Points& points = *advice_.discrete();
  const std::size_t rank = points.rank(time);
  return {points.exact_from(Quantity::weight, rank), points.exact_from(Quantity::moment, rank)};
}

std::optional<Rational> Tails::first_after(const Rational& time) const {
  const Points* points = advice_.points();
  if (points == nullptr || time >= points->latest()) {
    return std::nullopt;
  }
  return time < points->earliest() ? points->earliest() : points->time(points->rank_after(time));
}

std::optional<Rational> Tails::last_before(const Rational& time) const {
  const Points* points = advice_.points();
  if (points == nullptr || time <= points->earliest()) {
    return std::nullopt;
  }
  return points->time(points->rank(time) - 1);
}

}  // namespace consched
