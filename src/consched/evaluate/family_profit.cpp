#include "consched/evaluate/family_profit.hpp"

#include <algorithm>
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// What a finish at t adds to the profit is t times this: (b − 1)/r.
Real gain_share(const Growth& growth) { return (growth.base() - Real(1)) / growth.robustness(); }

/// What the finishes from the index `from` on add to the profit, or all of them.
std::optional<Real> exact_family_profit(const Family& family, const Geometric& schedule,
                                        std::optional<long> from) {
  const Family::Description& about = family.about();
  GeometricTimes inside{from, {}, schedule.growth().base()};
  // The finishes up to the support have P(Z ≥ t) = 1, and add up to the profit from the last of
  // them.
  Real before;
  if (about.earliest.sign() > 0) {
    const long last = schedule.last_finished(about.earliest);
    inside.first = std::max(last + 1, from.value_or(last));
    before = Real(schedule.profit_from(*inside.first - 1)) -
             (from ? schedule.profit_from(*from - 1) : Radical());
  }
  if (about.latest) {
    inside.last = schedule.last_finished(*about.latest);
  }
  const auto sum = inside.first && inside.last && inside.first > inside.last
                       ? Real()
                       : family.exact_geometric_sum(schedule.phase(), inside);
  return sum ? std::optional(before + *sum * gain_share(schedule.growth())) : std::nullopt;
}

}  // namespace

Interval power_tail_factor(const Family& family, const Interval& t, const Growth& growth) {
  const Family::Description& about = family.about();
  const Rational alpha = about.power_tail.value_or(2);
  const Interval geometric = 1 / (1 - pow(growth.base().enclose(t.bits() + 48), 1 - alpha));
  // (b^j·t − origin)/(t − origin) lies between b^j and b^j/(1 − origin/t).
  return about.origin.sign() == 0
             ? geometric
             : geometric * hull(Interval(1, 8), pow(1 - about.origin / t, alpha + 1));
}

ProfitSum profit_sum(const Family& family, const Radical& phase, Bits bits, const Growth& growth,
                     std::optional<long> from) {
  const Family::Description& about = family.about();
  const Interval enclosed = phase.enclose(bits);
  const Interval rise = growth.base().enclose(bits + 16) - 1;
  const long negligible = family.mean_octave() - bits + 6;
  const auto survival = [&](const Interval& t, long index) {
    const long accuracy = t.magnitude() - negligible + 3;
    return family.touches_an_end(t) ? family.survival(growth.times(phase, index), bits, accuracy)
                                    : family.survival(t, accuracy);
  };
  const long middle = about.power_tail ? growth.period(std::max(about.earliest, -about.origin)) + 1
                                       : growth.period(ldexp(Rational(1), family.mean_octave()));
  const long start = std::max(middle, from.value_or(middle));

  ProfitSum result{Interval(bits), start, start};
  Interval& total = result.value;
  for (;; ++result.last) {
    check_cancelled();
    const Interval t = growth.times(enclosed, result.last);
    const Interval term = t * survival(t, result.last);
    if (about.power_tail) {
      const Interval factor = power_tail_factor(family, t, growth);
      if (about.origin.sign() == 0 || term.magnitude() + factor.width_magnitude() <= negligible) {
        total += term * factor;
        break;
      }
      total += term;
      continue;
    }
    total += term;
    if (term.magnitude() <= negligible || term.contains(0)) {
      // A later term t′·P(Z ≥ t′) is at most b/(b − 1) times the integral of P(Z ≥ ·) over [t′/b,
      // t′].
      const Interval rest = family.excess(t);
      if (rest.magnitude() <= negligible || rest.contains(0)) {
        total += hull(Interval(bits), rest + rest / rise);
        break;
      }
    }
  }
  while (result.first != from) {
    const Interval t = growth.times(enclosed, --result.first);
    const Interval term = t * survival(t, result.first);
    total += term;
    // The earlier finish times add up to t/(b − 1), and their probabilities lie between this one
    // and 1.
    const Interval doubt = t - term;
    if (!from && (doubt.magnitude() <= negligible || doubt.contains(0))) {
      total += hull(term, t) / rise;
      break;
    }
  }
  total = (total * rise / growth.robustness().enclose(bits + 16)).with_bits(bits);
  return result;
}

Interval tight_profit(const Family& family, const Radical& phase, Bits accuracy,
                      const Growth& growth) {
  return Real::from_recipe([&](Bits bits) { return profit_sum(family, phase, bits, growth).value; })
      .tighten(accuracy);
}

Real geometric_profit(const FamilyPointer& family, const Geometric& schedule,
                      std::optional<long> from) {
  const auto exact = exact_family_profit(*family, schedule, from);
  return exact ? *exact : Real::from_recipe([=](Bits bits) {
    return profit_sum(*family, schedule.phase(), bits, schedule.growth(), from).value;
  });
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
    return geometric_profit(family, *geometric, std::nullopt);
  }
  const auto& latest = family->about().latest;
  const Schedule whole = !latest && schedule.round_robin()
                             ? schedule.settled()
                             : schedule.listed_past(latest.value_or(0));
  std::vector<Real> terms;
  Rational before;
  for (std::size_t i = 0; i < whole.finishes().size(); ++i) {
    const Rational gain = whole.profits()[i] - std::exchange(before, whole.profits()[i]);
    terms.push_back(gain * chance_from(Advice(family), whole.finishes()[i]));
  }
  if (const auto& growth = whole.round_robin(); growth && !latest) {
    const Geometric rest = Geometric::finishing_at(whole.finishes().back(), *growth);
    terms.push_back(
        geometric_profit(family, rest, rest.last_finished(whole.finishes().back()) + 1));
  } else if (whole.limit() && !latest) {
    terms.push_back(Real::from_recipe(
        [whole, family](Bits bits) { return unlisted_profit(whole, *family, bits); }));
  }
  return sum(terms);
}

}  // namespace consched
