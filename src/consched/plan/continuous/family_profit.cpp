#include "consched/plan/continuous/family_profit.hpp"

namespace consched {
namespace {

std::optional<Real> exact_family_profit(const Family& family, const Schedule& schedule) {
  const Family::Description& about = family.about();
  if (about.earliest.sign() == 0 || !about.latest) {
    return std::nullopt;
  }
  const long index = schedule.last_finished(about.earliest);
  // A finish at the very end of the support adds 0.
  const auto inside = family.exact_doubling_sum(schedule.finish(index + 1),
                                                schedule.last_finished(*about.latest) - index);
  // The terms up to the support have P(Z ≥ t) = 1, and add up to this contract's length.
  return inside ? std::optional(Real(schedule.length(index)) + *inside / 4) : std::nullopt;
}

}  // namespace

Interval power_tail_factor(const Rational& alpha, Bits bits) {
  return 1 / (1 - exp2(Interval(1 - alpha, bits + 32)));
}

ProfitSum profit_sum(const Family& family, const Interval& phase) {
  const Bits bits = phase.bits();
  const long negligible = family.mean_octave() - bits + 6;
  const auto survival = [&](const Interval& t, long index) {
    return family.survival(t, index - negligible + 4);
  };
  const auto& alpha = family.about().power_tail;
  const long start = alpha ? octave(family.about().earliest) + 1 : family.mean_octave();
  ProfitSum result{Interval(bits), start, start};
  Interval& total = result.value;

  for (;; ++result.last) {
    const Interval t = ldexp(phase, result.last);
    const Interval term = t * survival(t, result.last);
    if (alpha) {
      total += term * power_tail_factor(*alpha, bits);
      break;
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
    const Interval t = ldexp(phase, --result.first);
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

Real family_profit(const FamilyPointer& family, const Schedule& schedule) {
  if (const auto exact = exact_family_profit(*family, schedule)) {
    return *exact;
  }
  return Real::from_recipe([family, phase = schedule.phase()](Bits bits) {
    return profit_sum(*family, phase.enclose(bits)).value;
  });
}

}  // namespace consched
