#include "consched/plan/first/endless_consistency.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/plan/finite_consistency.hpp"

namespace consched {

Interval unlisted_profit(const EndlessSchedule& schedule, const Family& family, Bits accuracy) {
  const Bits bits = accuracy + 16;
  const Family::Description& about = family.about();
  const long negligible = family.mean_octave() - accuracy;
  const Rational& limit = schedule.limit();
  Rational length = schedule.listed().lengths().back();
  Rational finish = schedule.listed().finishes().back();
  Interval total(bits);
  for (long count = 0;; ++count) {
    const Rational gain = next_length(length, finish, limit) - length;
    const bool last = count > 4 * accuracy + 4000;
    const bool doubled = gain == length;
    length += gain;
    finish += length;
    const Interval term = family.survival(finish, bits, octave(finish) - negligible + 8) * gain;
    if (about.power_tail && doubled && finish >= about.earliest) {
      // j doublings multiply finish − origin by 2^j, times something between 1 and 1/skew.
      const Interval skew((finish - about.origin) / (2 * length), bits);
      const Interval rest = term / (1 - exp2(Interval(1 - *about.power_tail, bits + 32))) *
                            hull(Interval(1, bits), pow(skew, *about.power_tail));
      if (rest.width_magnitude() <= negligible + 8 || last) {
        return total + rest;
      }
    }
    total += term;
    if (term.magnitude() <= negligible || term.contains(0) || last) {
      // A later gain is at most half of its contract, during which P(Z ≥ ·) is no smaller.
      const Interval rest = family.excess(Interval(finish, bits));
      if (rest.magnitude() <= negligible || rest.contains(0) || last) {
        return total + hull(Interval(bits), ldexp(rest, -1));
      }
    }
  }
}

std::optional<Real> endless_consistency(const EndlessSchedule& schedule, const Advice& advice,
                                        Objective objective) {
  Rational last_end = advice.points() != nullptr ? advice.points()->latest() : Rational();
  for (const auto& [weight, family] : advice.components()) {
    last_end = std::max(last_end, family->about().latest.value_or(0));
  }
  const EndlessSchedule whole = schedule.listed_past(last_end);
  if (advice.latest() || objective != Objective::expected) {
    return finite_consistency(whole.listed(), advice, objective).value;
  }
  std::vector<Real> profits;
  Rational finish;
  Rational before;
  for (const Rational& length : whole.listed().lengths()) {
    finish += length;
    profits.push_back((length - std::exchange(before, length)) * chance_from(advice, finish));
  }
  for (const auto& [weight, family] : advice.components()) {
    if (!family->about().latest) {
      profits.push_back(weight * Real::from_recipe([whole, part = family](Bits bits) {
                          return unlisted_profit(whole, *part, bits);
                        }));
    }
  }
  return advice.mean() / sum(profits);
}

}  // namespace consched
