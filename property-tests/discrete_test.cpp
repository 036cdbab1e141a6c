// Each fast algorithm for discrete advice against the plain definition, and against rivals.

#include <fmt/format.h>

#include <algorithm>

#include "consched/advice/distance/emd.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "consched/plan/planner.hpp"
#include "property-tests/property.hpp"
#include "tests/reference.hpp"

namespace consched::gen {
namespace {

/// From far too small to matter to enough for a ratio of 4.
Rational radius_for_points(const Points& points) {
  const Rational share = any_share();
  return ldexp(share, octave(points.mean()) - pick(0, 6));
}

TEST(Discrete, ProfitIsTheLongestFinishedContract) {
  for_all(3000, [] {
    const Geometric schedule = any_schedule();
    const Rational time = one_in(2) ? time_near(schedule) : any_time();
    replay_evaluate(Points::equally_likely({time}), schedule);
    Radical finish = ldexp(schedule.phase(), octave(time) - 3);
    while (ldexp(finish, 1) <= Radical(time)) {
      finish = ldexp(finish, 1);
    }
    expect(schedule.profit(time) == ldexp(finish, -1), "running the contracts gives the profit");
  });
}

TEST(Discrete, ConsistencyIsTheDefinition) {
  for_all(1000, [] {
    const Geometric schedule = any_schedule();
    const Points points = any_points(schedule);
    const Objective objective = any_objective();
    replay_evaluate(points, schedule, objective_option(objective));
    expect(consistency(schedule, points, objective).radical() ==
               plain_consistency(schedule, points, objective),
           "the two agree");
  });
}

TEST(Discrete, TheOptimumIsThatOfTheQuadraticMethod) {
  for_all(1000, [] {
    const Points points = few_points(rational_schedule());
    const Objective objective = any_objective();
    replay_plan(points, objective_option(objective));
    expect(discrete_optimum(points, objective) == plain_optimum(points, objective),
           "the two agree, ties included");
  });
}

TEST(Discrete, NoScheduleBeatsThePlan) {
  for_all(600, [] {
    const Geometric anchor = any_schedule();
    const Points points = any_points(anchor);
    const Objective objective = any_objective();
    replay_plan(points, objective_option(objective));
    const Plan plan = make_plan(points, {.objective = objective});
    const Radical value =
        plain_consistency(plan.schedule.geometric().value_or(Geometric()), points, objective);
    expect(plan.consistency.radical() == value, "the plan reports its consistency");
    expect(plan.guarantee && at_most(value, plan.guarantee->bound) == Truth::yes,
           "it meets its guarantee");
    for (const Geometric& rival :
         {anchor,
          Geometric::finishing_at(time_near(plan.schedule.geometric().value_or(Geometric())))}) {
      expect(value <= plain_consistency(rival, points, objective), "a rival is no better");
    }
  });
}

TEST(Discrete, SelectionTakesTheBestMember) {
  for_all(300, [] {
    const long size = pick(1, 24);
    const Points points = any_points(Geometric::portfolio_member(pick(0, size - 1), size));
    replay_plan(points, fmt::format("--portfolio {}", size));
    const Selection chosen = select_from_portfolio(points, size);
    expect(chosen.index == plain_selection(points, size), "the index is the best");
    expect(chosen.schedule.phase() == Radical(1, fraction((size - chosen.index) % size, size)),
           "member j finishes at the times 2^(i - j/n)");
    expect(chosen.consistency.radical() ==
               plain_consistency(chosen.schedule, points, Objective::expected),
           "it reports its consistency");
  });
}

TEST(Discrete, RepeatedRowsBehaveAsWeights) {
  for_all(20, [] {
    const Points samples = sampled_points(pick(1, 4000));
    const Points atoms(samples.atoms());
    const Objective objective = any_objective();
    replay_plan(atoms, objective_option(objective));
    expect(discrete_optimum(samples, objective) == discrete_optimum(atoms, objective) &&
               samples.mean() == atoms.mean(),
           "the optimum is the same");
    const long size = pick(1, 100);
    expect(select_from_portfolio(samples, size).index == select_from_portfolio(atoms, size).index,
           "the selection is the same");
  });
}

// A long censored log takes this way, on which exact ties stay open.
TEST(Discrete, EnclosedSumsBoundTheExactPlan) {
  for_all(300, [] {
    const Points points = few_points(any_schedule());
    const Points enclosed = points.with_exact(false);
    const Objective objective = any_objective();
    replay_plan(points, objective_option(objective));
    const DiscreteChoice choice = best_aligned(enclosed, objective);
    const Rational value = plain_consistency(choice.schedule, points, objective).coefficient();
    expect(choice.consistency.enclose(24).contains(value), "it encloses its consistency");
    expect(value <= plain_optimum(points, objective).consistency * (1 + choice.gap) &&
               choice.gap < ldexp(1, -60),
           "it is within its tiny gap of the best");
    if (one_in(10)) {
      const Rational radius = points.mean() / pick(2, 1000);
      expect(
          worst_within(choice.schedule, enclosed, radius)
              .ratio.enclose(32)
              .contains(plain_worst_within(choice.schedule.phase().coefficient(), points, radius)),
          "it encloses its worst case");
    }
  });
}

TEST(Discrete, TheFrontIsThatOfAllPairs) {
  for_all(600, [] {
    const Geometric rival = any_schedule();
    const Points points = few_points(rival);
    replay_plan(points, "--objective worst --front");
    const std::vector<FrontPoint> front = pareto_front(points);
    expect(front == plain_front(points), "the two agree");
    const Radical worst = plain_consistency(rival, points, Objective::worst);
    const Radical average = plain_consistency(rival, points, Objective::average);
    expect(std::ranges::any_of(front,
                               [&](const FrontPoint& point) {
                                 return point.worst <= worst && point.average.radical() <= average;
                               }),
           "some point of the front is as good as the rival on both ratios");
  });
}

TEST(Discrete, AnEarlyInterruptionIsScaledAdvice) {
  for_all(300, [] {
    const Geometric schedule = any_schedule();
    const Points points = few_points(schedule);
    const Objective objective = any_objective();
    replay_evaluate(points, schedule, objective_option(objective));
    expect(consistency(as_if_early(schedule), points, objective).value_or(0).radical() ==
               plain_consistency(schedule, scaled(points, fraction(99, 100)), objective),
           "the two agree");
  });
}

TEST(Tolerance, TheWorstCaseIsThatOfTheKnapsack) {
  for_all(600, [] {
    const Geometric schedule = rational_schedule();
    const Points points = few_points(schedule);
    const Rational radius = radius_for_points(points);
    replay_evaluate(points, schedule, tolerance_option(radius));
    expect(worst_within(schedule, points, radius).ratio.rational() ==
               plain_worst_within(schedule.phase().coefficient(), points, radius),
           "the two agree");
  });
}

TEST(Tolerance, NoDistributionWithinTheRadiusIsWorse) {
  for_all(400, [] {
    const Geometric schedule = any_schedule();
    const Points points = few_points(schedule);
    std::vector<Atom> moved;
    for (const Atom& atom : points.atoms()) {
      const Rational share = one_in(2) ? any_share() : 1;
      const long contract = schedule.last_finished(atom.time) + pick_signed(1);
      moved.push_back({atom.time, atom.weight * (1 - share)});
      moved.push_back(
          {one_in(3) ? just_below(schedule.finish(contract)) : atom.time, atom.weight * share});
    }
    const Points actual(moved);
    const Rational radius = discrete_emd(points, actual);
    replay_evaluate(points, schedule, tolerance_option(radius));
    const Real worst = worst_within(schedule, points, radius).ratio;
    expect(not_above(plain_consistency(schedule, actual, Objective::expected), worst, 256) &&
               not_above(worst, 4),
           "the supremum lies between this distribution's ratio and 4");
  });
}

TEST(Tolerance, TheDescribedShiftAttainsTheWorstCase) {
  for_all(400, [] {
    const Geometric schedule = rational_schedule();
    const Points points = few_points(schedule);
    const Rational radius = radius_for_points(points);
    replay_evaluate(points, schedule, tolerance_option(radius));
    const auto [ratio, shift] = worst_within(schedule, points, radius);
    if (shift.saturated) {
      expect(ratio.rational() == 4, "saturation means 4");
      return;
    }
    Rational cost;
    Rational profit;
    for (const Atom& atom : points.atoms()) {
      const Rational finish = 2 * schedule.profit(atom.time).coefficient();
      const Rational edge = finish * (1 + shift.reach);
      const Rational at_edge = atom.time == edge ? shift.share_at_reach : 0;
      const Rational share = atom.time < edge ? 1 : at_edge;
      cost += atom.weight * share * (atom.time - finish) / points.total_weight();
      profit += atom.weight * finish * (2 - share) / 4 / points.total_weight();
    }
    expect(cost == shift.early_cost && cost <= radius, "the shift costs what it says");
    expect(ratio.rational() == (points.mean() + radius - 2 * cost) / profit, "it gives the ratio");
  });
}

TEST(Tolerance, NoScheduleBeatsTheRobustPlanByMoreThanItsGap) {
  for_all(40, [] {
    const Points points = few_points(rational_schedule());
    const Rational radius = radius_for_points(points);
    const Rational gap = pow(Rational(10), -pick(2, 6));
    replay_plan(points, tolerance_option(radius) + " --gap " + gap.str());
    const Optimum best = best_schedule_within(points, radius, gap);
    expect(best.gap >= 0 && best.gap <= gap, "the gap is the one asked for");
    const Rational phase = best.schedule.phase().coefficient();
    const Rational value = plain_worst_within(phase, points, radius);
    std::vector<Rational> rivals = distinct_phases(points);
    rivals.push_back(phase_of(any_time()));
    for (long level = 2; level < 20; level += 2) {
      rivals.push_back(phase * (1 + ldexp(Rational(one_in(2) ? 1 : -1), -level)));
    }
    for (const Rational& rival : rivals) {
      expect(value <= (1 + best.gap) * plain_worst_within(rival, points, radius),
             "a rival is not better by more than the gap");
    }
  });
}

}  // namespace
}  // namespace consched::gen
