#include "consched/claims/plain_profit.hpp"

#include "consched/claims/catalog.hpp"
#include "consched/claims/reference.hpp"

namespace consched {
namespace {

/// No family that the factories accept needs more octaves above its mean. If one did, the result
/// would only be wide.
constexpr long most_summed_octaves = 4000;

Interval enclosed_profit(const Geometric& schedule, const Family& family, Bits bits) {
  const Family::Description& about = family.about();
  const long negligible = family.mean_octave() - bits;
  const long middle = family.mean_octave() + 1;
  const auto survival = [&](long step) {
    return family.survival(schedule.finish(middle + step), bits + 16,
                           middle + step + 1 - negligible);
  };
  const Interval start = schedule.finish(middle).enclose(bits + 16);
  Interval total(bits + 16);

  for (long step = 0;; ++step) {
    const Interval t = ldexp(start, -step);
    const Interval reached = survival(-step);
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
    const Interval term = t * survival(step) / 4;
    if (about.power_tail && (about.origin / t).magnitude() < -bits) {
      // t is above the mean, so inside the support. Each term is 2^(1−α) of the last there, but for
      // a factor between 1 and (1 − origin/t)^α in all.
      return total + term * hull(Interval(1, 8), pow(1 - about.origin / t, *about.power_tail)) /
                         (1 - exp2(Interval(1 - *about.power_tail, t.bits() + 32)));
    }
    total += term;
    if (term.magnitude() <= negligible + 8 || step >= most_summed_octaves + bits) {
      // A later term (u/4)·P(Z ≥ u) is at most half the survival function's integral on [u/2, u].
      const Interval rest = hull(Interval(bits), family.excess(t) / 2);
      if (rest.magnitude() <= negligible + 8 || step >= most_summed_octaves + bits) {
        return total + rest;
      }
    }
  }
}

Real family_profit(const Geometric& schedule, const FamilyPointer& family) {
  const Family::Description& about = family->about();
  bool exact_terms = about.earliest.sign() > 0 && about.latest;
  if (exact_terms) {
    for (long index = schedule.last_finished(*about.latest);
         exact_terms && schedule.finish(index) > Radical(about.earliest); --index) {
      exact_terms = family->exact_survival(schedule.finish(index)).has_value();
    }
  }
  if (exact_terms && about.latest) {
    return profit_from_survival(schedule, about.earliest, *about.latest, [&](const Radical& t) {
      const std::optional<Real> exact = family->exact_survival(t);
      return given(exact);
    });
  }
  return Real::from_recipe(
      [schedule, family](Bits bits) { return enclosed_profit(schedule, *family, bits); });
}

}  // namespace

Real profit_from_survival(const Geometric& schedule, const Rational& earliest,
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

Real summed_profit(const Geometric& schedule, const Advice& advice) {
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
