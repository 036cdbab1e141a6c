#include "consched/claims/plain_profit.hpp"

#include "consched/claims/catalog.hpp"
#include "consched/plan/reference.hpp"

namespace consched {
namespace {

/// No family that the factories accept needs more octaves above its mean. If one did, the result
/// would only be wide.
constexpr long most_summed_octaves = 4000;

Interval enclosed_profit(const Schedule& schedule, const Family& family, Bits bits) {
  const Family::Description& about = family.about();
  const long negligible = family.mean_octave() - bits;
  const auto survival = [&](const Interval& t) {
    return family.survival(t, t.magnitude() - negligible);
  };
  const Interval start = schedule.finish(family.mean_octave() + 1).enclose(bits + 16);
  Interval total(bits + 16);

  for (long step = 0;; ++step) {
    const Interval t = ldexp(start, -step);
    const Interval reached = survival(t);
    // The terms from t down have probabilities between `reached` and 1, and Σ t/4 is t/2.
    const Interval rest = hull(t * reached, t) / 2;
    if (step > bits || rest.width_magnitude() <= negligible) {
      total += rest;
      break;
    }
    total += t * reached / 4;
  }

  for (long step = 1;; ++step) {
    const Interval t = ldexp(start, step);
    const Interval term = t * survival(t) / 4;
    if (about.power_tail) {
      // t is above the mean, so inside the support, where each term is 2^(1−α) of the last.
      return total + term / (1 - exp2(Interval(1 - *about.power_tail, t.bits() + 32)));
    }
    total += term;
    if (term.magnitude() <= negligible + 8 || step >= most_summed_octaves) {
      // A later term (u/4)·P(Z ≥ u) is at most half the survival function's integral on [u/2, u].
      const Interval rest = hull(Interval(bits), family.excess(t) / 2);
      if (rest.magnitude() <= negligible + 8 || step >= most_summed_octaves) {
        return total + rest;
      }
    }
  }
}

Real family_profit(const Schedule& schedule, const FamilyPointer& family) {
  const Family::Description& about = family->about();
  if (about.earliest.sign() > 0 && about.latest &&
      family->exact_survival((about.earliest + *about.latest) / 2)) {
    return profit_from_survival(schedule, about.earliest, *about.latest, [&](const Radical& t) {
      const std::optional<Real> exact = family->exact_survival(t);
      return given(exact);
    });
  }
  return Real::from_recipe(
      [schedule, family](Bits bits) { return enclosed_profit(schedule, *family, bits); });
}

}  // namespace

Real profit_from_survival(const Schedule& schedule, const Rational& earliest,
                          const Rational& latest,
                          const std::function<Real(const Radical&)>& survival) {
  // The terms up to the earliest time have probability 1, and sum to the profit at that time.
  std::vector<Real> terms{schedule.profit(earliest)};
  const long last = schedule.last_finished(latest);
  for (long index = schedule.last_finished(earliest) + 1; index <= last; ++index) {
    const Radical finish = schedule.finish(index);
    terms.push_back(ldexp(finish, -2) * survival(finish));
  }
  return sum(terms);
}

Real summed_profit(const Schedule& schedule, const Advice& advice) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    terms.emplace_back(plain_expected_profit(schedule, *points) * advice.points_weight());
  }
  for (const Advice::Component& component : advice.components()) {
    terms.push_back(family_profit(schedule, component.family) * component.weight);
  }
  return sum(terms);
}

}  // namespace consched
