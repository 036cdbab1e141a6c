// What must not change a result.

#include <fmt/format.h>

#include <algorithm>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

TEST(Invariants, ScalingTimeByTwoChangesNothing) {
  for_all(400, [] {
    const Geometric schedule = rational_schedule();
    const Points points = few_points(schedule);
    const Rational factor = ldexp(Rational(1), pick_signed(one_in(2) ? 1000 : 2));
    const Points other = scaled(points, factor);
    const Objective objective = any_objective();
    replay_plan(other, objective_option(objective));
    expect(discrete_optimum(points, objective) == discrete_optimum(other, objective),
           "the optimum is the same");
    expect(discrete_consistency(schedule, points, objective) ==
               discrete_consistency(schedule, other, objective),
           "a schedule's consistency is the same");
    const long size = pick(1, 16);
    expect(select_from_portfolio(points, size).index == select_from_portfolio(other, size).index,
           "the selection is the same");
    const Rational radius = points.mean() * any_share() / 8;
    expect(worst_within(schedule, points, radius).ratio.rational() ==
               worst_within(schedule, other, radius * factor).ratio.rational(),
           "the worst case is the same");
  });
}

TEST(Invariants, TheOptimumsConsistencyIsTheSameUnderAnyScaling) {
  for_all(500, [] {
    const Points points = few_points(rational_schedule());
    const Points other = scaled(points, any_time());
    const Objective objective = any_objective();
    replay_plan(other, objective_option(objective));
    expect(discrete_optimum(points, objective).consistency ==
               discrete_optimum(other, objective).consistency,
           "the consistency is the same");
  });
}

TEST(Invariants, TheContinuousOptimumIsTheSameUnderAnyScaling) {
  for_all(10, [] {
    const ScalableAdvice family = scalable_family();
    const Advice one = family(1);
    const Advice other = family(any_time());
    const Rational gap = fraction(1, 100000);
    replay_plan(other, "--gap " + gap.str());
    const Optimum a = best_schedule(one, gap);
    const Optimum b = best_schedule(other, gap);
    const Real x = consistency(a.schedule, one);
    const Real y = consistency(b.schedule, other);
    expect(not_above(x, y * (1 + a.gap)) && not_above(y, x * (1 + b.gap)),
           "the two differ by no more than their gaps");
  });
}

TEST(Invariants, OrderDuplicatesAndSplitAtomsDoNotMatter) {
  for_all(500, [] {
    const std::vector<Atom> atoms = few_atoms(rational_schedule());
    const Rational factor = any_time();
    std::vector<Atom> rewritten{{any_time(), 0}};
    for (const Atom& atom : atoms) {
      const Rational share = one_in(2) ? any_share() : fraction(1, 2);
      for (const Rational& part : {share, 1 - share}) {
        rewritten.insert(rewritten.begin() + pick(0, std::ssize(rewritten)),
                         {atom.time, atom.weight * part * factor});
      }
    }
    const Points points(atoms);
    const Points other(rewritten);
    const Objective objective = any_objective();
    replay_plan(other, objective_option(objective));
    expect(discrete_optimum(points, objective) == discrete_optimum(other, objective) &&
               points.mean() == other.mean() && points.atoms().size() == other.atoms().size(),
           "the advice and its optimum are the same");
  });
}

TEST(Invariants, APortfolioIsPartOfThatOfTwiceItsSize) {
  for_all(300, [] {
    const long size = pick(1, 40);
    const long index = pick(0, size - 1);
    const Geometric member = Geometric::portfolio_member(index, size);
    const Advice advice = one_in(10) ? any_continuous(member) : few_points(member);
    replay_plan(advice, fmt::format("--portfolio {}", 2 * size));
    expect(member == Geometric::portfolio_member(2 * index, 2 * size) &&
               member.lambda().rational() == fraction(index, size),
           "member j of S_n is X(j/n), and member 2j of S_2n");
    const Selection larger = select_from_portfolio(advice, 2 * size);
    expect(not_above(larger.consistency,
                     select_from_portfolio(advice, size).consistency * (1 + larger.gap)),
           "the larger portfolio is no worse");
  });
}

}  // namespace
}  // namespace consched::gen
