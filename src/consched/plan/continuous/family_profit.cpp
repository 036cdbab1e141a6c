#include "consched/plan/continuous/family_profit.hpp"

#include <algorithm>

namespace consched {
namespace {

std::optional<Real> exact_family_profit(const Family& family, const Schedule& schedule) {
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

Real family_profit(const FamilyPointer& family, const Schedule& schedule) {
  if (const auto exact = exact_family_profit(*family, schedule)) {
    return *exact;
  }
  return Real::from_recipe([family, phase = schedule.phase()](Bits bits) {
    return profit_sum(*family, phase, bits).value;
  });
}

}  // namespace consched
