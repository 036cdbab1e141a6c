#include "consched/plan/first/tolerance/list_adversary.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "consched/plan/finite_consistency.hpp"
#include "consched/plan/first/endless_consistency.hpp"
#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/tolerance/attack_program.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits most_list_accuracy = 144;

using ListBounds = AttackProgram<Rational>::Solution;

/// A listed schedule, and what an AttackProgram needs to know of it after the list.
struct Target {
  FiniteSchedule listed;
  Rational far_profit;
  bool endless = false;
  bool lures_later = false;
};

template <typename Number>
ListBounds solved_for(const Target& target, const Real& radius, Number mean,
                      typename AttackProgram<Number>::Tails tails, Bits accuracy) {
  const Interval near = radius.tighten(accuracy + 8);
  typename AttackProgram<Number>::Problem problem{target.listed.finishes(),
                                                  {0},
                                                  target.far_profit,
                                                  target.endless,
                                                  target.lures_later,
                                                  radius.rational().value_or(near.lower()),
                                                  radius.rational().value_or(near.upper())};
  for (const Rational& finish : problem.finishes) {
    problem.profits.push_back(target.listed.profit(finish));
  }
  const auto found =
      AttackProgram<Number>(std::move(problem), std::move(mean), std::move(tails)).solve(accuracy);
  return {found.lower, found.upper, found.price, found.early_cost};
}

/// An accuracy of 0 asks for the exact supremum, which needs exact advice and a rational radius.
ListBounds attack(const Target& target, const Timeline& timeline, const Real& radius,
                  Bits accuracy) {
  const Real mean = timeline.advice().mean();
  if (const auto exact = mean.rational(); exact && accuracy == 0) {
    const auto tails = [&](const Rational& time) { return timeline.exactly_beyond(time); };
    return solved_for(target, radius, *exact, tails, 0);
  }
  const auto solved_at = [&](Bits bits) {
    const auto tails = [&](const Rational& time) { return timeline.beyond(time, bits); };
    return solved_for(target, radius, mean.enclose(bits), tails, accuracy);
  };
  // A small radius is priced high, which magnifies the rounding.
  const long unit = mean.enclose(64).magnitude();
  const Bits bits = accuracy + 24 + std::max(unit - radius.enclose(64).magnitude(), 0L);
  const ListBounds found = solved_at(bits);
  // So does a delay to a far finish, which pays only at a price below 1.
  const long span = octave(target.listed.finishes().back()) - unit;
  return found.price < 1 && span > 8 ? solved_at(bits + span) : found;
}

/// The end of the advice, or a time after which about 2^-accuracy of its mean lies.
Rational horizon(const Timeline& timeline, Bits accuracy) {
  if (const auto latest = timeline.advice().latest()) {
    return *latest;
  }
  const long unit = timeline.advice().mean().enclose(64).magnitude();
  long octaves = 0;
  while (octaves < 400 &&
         timeline.beyond(ldexp(1, unit + octaves), accuracy + 24).moment.magnitude() >
             unit - accuracy) {
    octaves += 1 + octaves / 8;
  }
  return ldexp(1, unit + octaves);
}

/// Whether the ratio of finish to length stays at ζ₂, so that the schedule never doubles.
bool is_stuck(const EndlessSchedule& schedule) {
  const Rational rho = schedule.listed().finishes().back() / schedule.listed().lengths().back();
  return rho > 2 && rho * rho == schedule.limit() * (rho - 1);
}

ListBounds attack(const EndlessSchedule& schedule, const Timeline& timeline, const Real& radius,
                  Bits accuracy) {
  constexpr std::size_t most_listed = 6000;
  const auto one_more = [](const EndlessSchedule& s) {
    return s.listed_past(s.listed().finishes().back());
  };
  EndlessSchedule whole = schedule.listed_past(horizon(timeline, accuracy));
  const auto settled = [&] { return whole.doubles_from_here() || is_stuck(whole); };
  const auto solved = [&] {
    return attack(
        {one_more(whole).listed(), 1 / (is_stuck(whole) ? whole.limit() : 4), true, !settled()},
        timeline, radius, accuracy);
  };
  // Later finishes lure nothing at a price of 1 or more, nor once the contracts grow evenly.
  if (ListBounds found = solved(); found.price >= 1 || settled()) {
    return found;
  }
  while (!settled()) {
    if (whole.listed().lengths().size() > most_listed) {
      throw UndecidedError("the worst case within the tolerance lies too many contracts ahead");
    }
    whole = whole.listed_past(
        ldexp(whole.listed().finishes().back(), std::ssize(whole.listed().lengths())));
  }
  return solved();
}

/// Whether the radius covers E[max(z − finish, 0)].
bool empties(const Timeline& timeline, const Rational& finish, const Real& radius) {
  const Truth covered = at_most(timeline.excess(finish), radius, {64, 512});
  if (covered == Truth::undecided) {
    throw UndecidedError(
        "the tolerance is too close to the one at which the worst case becomes unbounded");
  }
  return covered == Truth::yes;
}

template <typename Attacked>
std::optional<WorstCase> attacked_by(const Attacked& attacked, const Rational& first_finish,
                                     const Advice& advice, const Real& radius) {
  const Timeline timeline(advice);
  if (empties(timeline, first_finish, radius)) {
    return std::nullopt;
  }
  const auto enclosure = [](const ListBounds& found, Bits bits) {
    if (!found.upper) {
      throw UndecidedError("the worst case within the tolerance could not be bounded");
    }
    return hull(Interval(found.lower, bits), Interval(*found.upper, bits));
  };
  constexpr Bits rough_accuracy = 32;
  const bool exact = timeline.is_exact() && radius.rational();
  const ListBounds rough = attack(attacked, timeline, radius, exact ? 0 : rough_accuracy);
  const Shift shift{.early_cost = rough.early_cost};
  if (exact) {
    return WorstCase{rough.lower, shift};
  }
  const Real uncapped = Real::from_recipe([=](Bits bits) {
    return enclosure(bits <= rough_accuracy ? rough : attack(attacked, timeline, radius, bits),
                     bits + 8);
  });
  return WorstCase{Real::from_recipe([uncapped](Bits bits) {
                     return uncapped.enclose(std::min(bits, most_list_accuracy));
                   }),
                   shift};
}

std::optional<WorstCase> unmoved(const std::optional<Real>& consistency) {
  return consistency ? std::optional(WorstCase{*consistency}) : std::nullopt;
}

}  // namespace

double rough_worst_within(const EndlessSchedule& schedule, const Timeline& timeline,
                          const Rational& radius, Bits accuracy) {
  const long unit = timeline.advice().mean().enclose(64).magnitude();
  const auto scaled = [unit](const auto& value) { return ldexp(value, -unit).approximate(); };
  const auto tails = [&](double time) {
    const Beyond<Interval> tail =
        timeline.beyond(outward::exact(std::max(time, 1e-300), unit), accuracy + 24);
    return Beyond<double>{tail.chance.approximate(), scaled(tail.moment)};
  };
  const FiniteSchedule listed = schedule.listed_past(4 * horizon(timeline, accuracy)).listed();
  AttackProgram<double>::Problem problem{
      {}, {0}, 0.25, true, false, scaled(radius), scaled(radius)};
  for (std::size_t i = 0; i < listed.lengths().size(); ++i) {
    problem.finishes.push_back(scaled(listed.finishes()[i]));
    problem.profits.push_back(scaled(listed.lengths()[i]));
  }
  const Beyond<double> served = tails(problem.finishes.front());
  if (served.moment - served.chance * problem.finishes.front() <= problem.most_radius) {
    return std::numeric_limits<double>::infinity();
  }
  return AttackProgram<double>(problem, scaled(timeline.advice().mean().enclose(64)), tails)
      .solve(accuracy)
      .lower;
}

std::optional<WorstCase> worst_within(const FiniteSchedule& schedule, const Advice& advice,
                                      const Real& radius) {
  require_radius(radius);
  return radius.rational() == 0
             ? unmoved(finite_consistency(schedule, advice, Objective::expected).value)
             : attacked_by(Target{schedule}, schedule.finishes().front(), advice, radius);
}

std::optional<WorstCase> worst_within(const EndlessSchedule& schedule, const Advice& advice,
                                      const Real& radius) {
  require_radius(radius);
  return radius.rational() == 0
             ? unmoved(endless_consistency(schedule, advice, Objective::expected))
             : attacked_by(schedule, schedule.listed().finishes().front(), advice, radius);
}

}  // namespace consched
