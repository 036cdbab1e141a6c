#include "consched/evaluate/worst_case/list_adversary.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/worst_case/attack_program.hpp"
#include "consched/number/outward.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits most_list_accuracy = 144;

using ListBounds = AttackProgram<Rational>::Solution;

/// A list, and if it is known the ratio that the finishes after it tend to.
struct Target {
  Schedule list;
  std::optional<Rational> far = list.far_ratio();
};

template <typename Number>
ListBounds solved_for(const Target& attacked, const Real& radius, Number mean,
                      typename AttackProgram<Number>::TailFrom tails, Bits accuracy) {
  const Interval near = radius.tighten(accuracy + 8);
  const auto& [target, far] = attacked;
  typename AttackProgram<Number>::Problem problem{target.finishes(),
                                                  target.profits(),
                                                  target.ends() ? 0 : 1 / far.value_or(4),
                                                  !target.ends(),
                                                  !target.ends() && !far,
                                                  radius.rational().value_or(near.lower()),
                                                  radius.rational().value_or(near.upper())};
  problem.profits.insert(problem.profits.begin(), 0);
  if (const auto& growth = target.round_robin()) {
    problem.most_growth = growth->base().coefficient();
  }
  const auto found =
      AttackProgram<Number>(std::move(problem), std::move(mean), std::move(tails)).solve(accuracy);
  return {found.lower, found.upper, found.multiplier, found.early_cost};
}

/// An accuracy of 0 asks for the exact supremum, which needs exact advice and a rational radius.
ListBounds attack_listed(const Target& target, const Tails& tails, const Real& radius,
                         Bits accuracy) {
  const Real mean = tails.advice().mean();
  if (const auto exact = mean.rational(); exact && accuracy == 0) {
    const auto from = [&](const Rational& time) { return tails.exactly_beyond(time); };
    return solved_for(target, radius, *exact, from, 0);
  }
  const auto solved_at = [&](Bits bits) {
    const auto from = [&](const Rational& time) { return tails.beyond(time, bits); };
    return solved_for(target, radius, mean.enclose(bits), from, accuracy);
  };
  // A small radius has a high multiplier, which magnifies the rounding.
  const long unit = mean.enclose(64).magnitude();
  const Bits bits = accuracy + 24 + std::max(unit - radius.enclose(64).magnitude(), 0L);
  const ListBounds found = solved_at(bits);
  // So does a delay to a far finish, which pays only at a multiplier below 1.
  const long span = octave(target.list.finishes().back()) - unit;
  return found.multiplier < 1 && span > 8 ? solved_at(bits + span) : found;
}

/// The end of the advice, or a time after which about 2^-accuracy of its mean lies.
Rational horizon(const Tails& tails, Bits accuracy) {
  if (const auto latest = tails.advice().latest()) {
    return *latest;
  }
  const long unit = tails.advice().mean().enclose(64).magnitude();
  long octaves = 0;
  while (octaves < 400 && tails.beyond(ldexp(1, unit + octaves), accuracy + 24).moment.magnitude() >
                              unit - accuracy) {
    octaves += 1 + octaves / 8;
  }
  return ldexp(1, unit + octaves);
}

/// With an accuracy of 0 the bounds are equal, unless the list starts to double only far ahead.
ListBounds attack(const Schedule& schedule, const Tails& tails, const Real& radius, Bits accuracy) {
  Schedule whole = schedule.ends() ? schedule : schedule.listed_past(horizon(tails, accuracy));
  whole = whole.round_robin() ? whole.settled() : whole;
  const auto longer = [&] { return whole.listed_past(whole.finishes().back()); };
  // Later finishes lure nothing at a multiplier of 1 or more, nor once the contracts grow evenly.
  if (ListBounds found = attack_listed({longer()}, tails, radius, accuracy);
      found.multiplier >= 1 || whole.ends() || whole.far_ratio()) {
    return found;
  }
  const Bits bits = accuracy > 0 ? accuracy : most_list_accuracy;
  const Rational far_enough = ldexp(whole.finishes().back(), bits + 16);
  while (!whole.far_ratio() && whole.finishes().back() < far_enough) {
    whole = longer();
  }
  if (whole.far_ratio()) {
    return attack_listed({longer()}, tails, radius, accuracy);
  }
  // Just above a robustness of 4, thousands of ever longer fractions would follow. The ratio before
  // the last listed finish is the limit, no later one is higher, and in the end they tend to 4.
  ListBounds found = attack_listed({whole, 4}, tails, radius, bits);
  found.upper = attack_listed({whole, whole.limit()}, tails, radius, bits).upper;
  return found;
}

/// Whether the radius covers E[max(z − finish, 0)].
bool empties(const Tails& tails, const Rational& finish, const Real& radius) {
  const Truth covered = at_most(tails.excess(finish), radius, {64, 512});
  if (covered == Truth::undecided) {
    throw UndecidedError(
        "the tolerance is too close to the one at which the worst case becomes unbounded");
  }
  return covered == Truth::yes;
}

}  // namespace

std::optional<WorstCase> worst_within(const Schedule& schedule, const Advice& advice,
                                      const Real& radius) {
  if (const auto& geometric = schedule.geometric()) {
    return worst_within(*geometric, advice, radius);
  }
  require_radius(radius);
  if (radius.rational() == 0) {
    const std::optional<Real> unmoved = consistency(schedule, advice);
    return unmoved ? std::optional(WorstCase{*unmoved}) : std::nullopt;
  }
  const Tails tails(advice);
  if (empties(tails, schedule.first_result(), radius)) {
    return std::nullopt;
  }
  const auto enclosure = [](const ListBounds& found, Bits bits) {
    if (!found.upper) {
      throw UndecidedError("the worst case within the tolerance could not be bounded");
    }
    return hull(Interval(found.lower, bits), Interval(*found.upper, bits));
  };
  constexpr Bits rough_accuracy = 32;
  const bool exact = tails.is_exact() && radius.rational();
  const ListBounds rough = attack(schedule, tails, radius, exact ? 0 : rough_accuracy);
  const Shift shift{.early_cost = rough.early_cost};
  if (exact && rough.upper == rough.lower) {
    return WorstCase{rough.lower, shift};
  }
  const Real uncapped = Real::from_recipe([=](Bits bits) {
    return enclosure(
        bits <= rough_accuracy || exact ? rough : attack(schedule, tails, radius, bits), bits + 8);
  });
  return WorstCase{Real::from_recipe([uncapped](Bits bits) {
                     return uncapped.enclose(std::min(bits, most_list_accuracy));
                   }),
                   shift};
}

double rough_worst_within(const Schedule& schedule, const Tails& tails, const Rational& radius,
                          Bits accuracy) {
  const long unit = tails.advice().mean().enclose(64).magnitude();
  const auto scaled = [unit](const auto& value) { return ldexp(value, -unit).approximate(); };
  const auto from = [&](double time) {
    const Tail<Interval> tail =
        tails.beyond(outward::exact(std::max(time, 1e-300), unit), accuracy + 24);
    return Tail<double>{tail.survival.approximate(), scaled(tail.moment)};
  };
  const Schedule listed = schedule.listed_past(4 * horizon(tails, accuracy));
  AttackProgram<double>::Problem problem{{},
                                         {0},
                                         1 / listed.far_ratio().value_or(4).approximate(),
                                         true,
                                         false,
                                         scaled(radius),
                                         scaled(radius)};
  for (std::size_t i = 0; i < listed.lengths().size(); ++i) {
    problem.finishes.push_back(scaled(listed.finishes()[i]));
    problem.profits.push_back(scaled(listed.profits()[i]));
  }
  const double first_result = scaled(listed.first_result());
  const Tail<double> served = from(first_result);
  if (served.moment - served.survival * first_result <= problem.most_radius) {
    return std::numeric_limits<double>::infinity();
  }
  return AttackProgram<double>(problem, scaled(tails.advice().mean().enclose(64)), from)
      .solve(accuracy)
      .lower;
}

}  // namespace consched
