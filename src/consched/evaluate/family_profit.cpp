#include "consched/evaluate/family_profit.hpp"

#include <algorithm>

namespace consched {
namespace {

std::optional<Real> exact_family_profit(const Family& family, const Geometric& schedule) {
  const Family::Description& about = family.about();
  Doublings inside;
  if (about.earliest.sign() > 0) {
    inside.first = schedule.last_finished(about.earliest) + 1;
  }
  if (about.latest) {
    inside.last = schedule.last_finished(*about.latest);
  }
  const auto sum = family.exact_doubling_sum(schedule.phase(), inside);
  // The terms up to the support have P(Z ≥ t) = 1, and add up to the length of the last of them.
  const Real before = inside.first ? schedule.length(*inside.first - 1) : Radical();
  return sum ? std::optional(before + *sum / 4) : std::nullopt;
}

}  // namespace

Interval power_tail_factor(const Family& family, const Interval& t) {
  const Family::Description& about = family.about();
  const Rational alpha = about.power_tail.value_or(2);
  const Interval geometric = 1 / (1 - exp2(Interval(1 - alpha, t.bits() + 32)));
  // (2^j·t − origin)/(t − origin) lies between 2^j and 2^j/(1 − origin/t).
  return about.origin.sign() == 0
             ? geometric
             : geometric * hull(Interval(1, 8), pow(1 - about.origin / t, alpha + 1));
}

ProfitSum profit_sum(const Family& family, const Radical& phase, Bits bits) {
  const Family::Description& about = family.about();
  const Interval enclosed = phase.enclose(bits);
  const long negligible = family.mean_octave() - bits + 6;
  const auto survival = [&](const Interval& t, long index) {
    const long accuracy = index - negligible + 4;
    return family.touches_an_end(t) ? family.survival(ldexp(phase, index), bits, accuracy)
                                    : family.survival(t, accuracy);
  };
  const long start =
      about.power_tail ? octave(std::max(about.earliest, -about.origin)) + 1 : family.mean_octave();
  ProfitSum result{Interval(bits), start, start};
  Interval& total = result.value;

  for (;; ++result.last) {
    const Interval t = ldexp(enclosed, result.last);
    const Interval term = t * survival(t, result.last);
    if (about.power_tail) {
      const Interval factor = power_tail_factor(family, t);
      if (about.origin.sign() == 0 || term.magnitude() + factor.width_magnitude() <= negligible) {
        total += term * factor;
        break;
      }
      total += term;
      continue;
    }
    total += term;
    if (term.magnitude() <= negligible || term.contains(0)) {
      // A later term t′·P(Z ≥ t′) is at most twice the integral of P(Z ≥ ·) over [t′/2, t′].
      const Interval rest = family.excess(t);
      if (rest.magnitude() <= negligible || rest.contains(0)) {
        total += hull(Interval(bits), ldexp(rest, 1));
        break;
      }
    }
  }

  while (true) {
    const Interval t = ldexp(enclosed, --result.first);
    const Interval term = t * survival(t, result.first);
    total += term;
    // The earlier finish times add up to t, and their probabilities lie between this one and 1.
    const Interval doubt = t - term;
    if (doubt.magnitude() <= negligible || doubt.contains(0)) {
      total += hull(term, t);
      break;
    }
  }
  total = ldexp(total, -2);
  return result;
}

Interval tight_profit(const Family& family, const Radical& phase, Bits accuracy) {
  return Real::from_recipe([&](Bits bits) { return profit_sum(family, phase, bits).value; })
      .tighten(accuracy);
}

Interval unlisted_profit(const Schedule& schedule, const Family& family, Bits accuracy) {
  const Bits bits = accuracy + 16;
  const Family::Description& about = family.about();
  const long negligible = family.mean_octave() - accuracy;
  const Rational limit = schedule.limit().value_or(4);
  Rational length = schedule.lengths().back();
  Rational finish = schedule.finishes().back();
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

Real family_profit(const FamilyPointer& family, const Schedule& schedule) {
  if (const auto& geometric = schedule.geometric()) {
    const auto exact = exact_family_profit(*family, *geometric);
    return exact ? *exact : Real::from_recipe([family, phase = geometric->phase()](Bits bits) {
      return profit_sum(*family, phase, bits).value;
    });
  }
  const Schedule whole = schedule.listed_past(family->about().latest.value_or(0));
  std::vector<Real> terms;
  Rational before;
  for (std::size_t i = 0; i < whole.finishes().size(); ++i) {
    const Rational gain = whole.profits()[i] - std::exchange(before, whole.profits()[i]);
    terms.push_back(gain * chance_from(Advice(family), whole.finishes()[i]));
  }
  if (!whole.ends() && !family->about().latest) {
    terms.push_back(Real::from_recipe(
        [whole, family](Bits bits) { return unlisted_profit(whole, *family, bits); }));
  }
  return sum(terms);
}

}  // namespace consched
