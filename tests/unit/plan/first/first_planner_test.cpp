#include <fmt/format.h>

#include "consched/input/expression.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/planner.hpp"
#include "consched/service/answer.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/expect.hpp"
#include "tests/unit/plan/first/enumeration.hpp"

namespace consched {
namespace {

Plan plan_with_first(std::string_view advice, std::string_view first, std::string_view robustness,
                     PlanProblem request = {}) {
  request.among = FirstClass{q(first), q(robustness)};
  return make_plan(parse_advice(advice), request);
}

double ratio_in(const std::optional<WorstCase>& worst) {
  return worst ? worst->ratio.approximate() : INFINITY;
}

double floor_of(const Plan& plan) {
  return ((plan.worst_case ? plan.worst_case->ratio : plan.consistency) / (1 + plan.gap))
      .approximate();
}

TEST(FirstPlanner, IsExactForOneTime) {
  const std::vector<std::array<std::string_view, 4>> known{
      {"points(12)", "1", "4", "3/2"},      {"points(100)", "1", "4", "12/7"},
      {"points(1000)", "1", "4", "16/9"},   {"points(3600)", "60", "4", "5/3"},
      {"points(3600)", "60", "5", "15/11"}, {"points(1000000)", "1", "9/2", "8191/5461"},
      {"points(12.5)", "1", "4", "25/16"},  {"points(7, 7)", "9", "4", "1"}};
  for (const auto& [advice, first, robustness, ratio] : known) {
    for (const Objective objective : {Objective::expected, Objective::worst}) {
      const Plan plan = plan_with_first(advice, first, robustness, {.objective = objective});
      EXPECT_EQ(plan.consistency.rational(), q(ratio)) << advice;
      EXPECT_EQ(plan.gap, 0);
    }
  }
}

TEST(FirstPlanner, FindsTheKnownOptima) {
  const std::vector<std::array<std::string_view, 5>> known{
      {"points(3,5,7)", "1", "4", "30/17", "11/5"},
      {"points(3,5,7)", "1", "5", "5/3", "25/12"},
      {"points(3,5,7)", "1", "8", "8/5", "40/21"},
      {"points(100,150)", "10", "4", "15/8", "2"},
      {"points(100:3,260:1,900:1)", "10", "4", "292/155", "1316/675"},
      {"points(100:3,260:1,900:1)", "10", "6", "73/52", "77/52"}};
  for (const auto& [advice, first, robustness, expected, worst] : known) {
    for (const auto& [objective, ratio] :
         {std::pair(Objective::expected, expected), {Objective::worst, worst}}) {
      const Plan plan = plan_with_first(advice, first, robustness, {.objective = objective});
      EXPECT_EQ(plan.consistency.rational(), q(ratio)) << advice << " " << robustness;
      EXPECT_LE(plan.gap, q("0.001"));
      EXPECT_LE(plan.schedule.lengths().front(), q(first));
      EXPECT_LE(plan.schedule.robustness(), q(robustness));
    }
  }
}

TEST(FirstPlanner, HasTheEnumeratedOptimumWithinItsGap) {
  Random random(17);
  for (std::size_t trial = 0; trial < 48; ++trial) {
    enumeration::Problem problem{.first = static_cast<double>(random.between(2, 24)) / 4,
                                 .robustness = std::array{4.0, 4.5, 5.0, 6.25}[trial / 2 % 4],
                                 .worst = trial % 2 == 1};
    std::string advice;
    for (long time = 0, left = random.between(2, 3); left > 0; --left) {
      time += random.between(1, 4 + time);
      problem.times.push_back(static_cast<double>(time));
      problem.weights.push_back(static_cast<double>(random.between(1, 9)));
      advice += fmt::format("{}{}:{}", advice.empty() ? "" : ",", time, problem.weights.back());
    }
    SCOPED_TRACE(fmt::format("{} {} {} {}", advice, problem.first, problem.robustness, trial));
    const double least = enumeration::least_ratio(problem, 8);
    // A coarse gap leaves the cells wide, where an unsound bound would show most.
    for (const char* gap : {"0.2", "0.001"}) {
      const Plan plan = plan_with_first(
          "points(" + advice + ")", fmt::format("{}", problem.first),
          fmt::format("{}", problem.robustness),
          {.objective = problem.worst ? Objective::worst : Objective::expected, .gap = q(gap)});
      EXPECT_LE(floor_of(plan), least * (1 + 1e-14));
      EXPECT_GE(plan.consistency.approximate(), least * (1 - 1e-14));
      EXPECT_LE(plan.gap, q(gap));
    }
  }
}

TEST(FirstPlanner, AgreesWithDiscreteAdviceOnEitherSideOfContinuous) {
  // Moving each time up to a grid can only raise the most profit, and moving it down lower it.
  for (const char* text : {"exponential(10)", "mix(1:uniform(0,30), 1:points(7))",
                           "cap(shift(pareto(1.5,2), 1), 40)"}) {
    const Advice advice = parse_advice(text);
    const PlanProblem request{FirstClass{q("0.5"), 5}};
    const Plan plan = make_plan(advice, request);
    EXPECT_LE(plan.gap, q("0.001"));
    std::vector<Atom> down;
    std::vector<Atom> up;
    for (Rational time = 0, step = q("1/128"); time < 250; step += q("1/32768")) {
      const Real mass = chance_after(advice, time) - chance_after(advice, time + step);
      const Rational weight = floor(ldexp(mass.enclose(64).upper(), 44));
      down.push_back({std::max(time, q("1e-9")), weight});
      up.push_back({time += step, weight});
    }
    const double profit = (advice.mean() / plan.consistency).approximate();
    const Advice early = Points(down);
    const Advice late = Points(up);
    const double least = (early.mean() / make_plan(early, request).consistency).approximate();
    const double most = late.mean().approximate() / floor_of(make_plan(late, request));
    EXPECT_LE(profit, most) << text;
    EXPECT_LE(least, profit * (1 + plan.gap.approximate())) << text;
    EXPECT_LE(most, least * 1.01) << text;
  }
}

TEST(FirstPlanner, ReachesASmallGapAndReportsProgress) {
  std::vector<std::size_t> shares;
  const Plan plan =
      make_plan(parse_advice("normal(500,25)"), {.among = FirstClass{60, 5}, .gap = q("1e-5")},
                [&](std::size_t done, std::size_t total) { shares.push_back(100 * done / total); });
  EXPECT_LE(plan.gap, q("1e-5"));
  EXPECT_GE(shares.size(), 3);
  EXPECT_EQ(shares.back(), 100);
}

TEST(FirstPlanner, GivesAGuaranteeOnlyWhereOneIsProved) {
  const auto bound = [](const Plan& plan) {
    return plan.guarantee ? plan.guarantee->bound.approximate() : 0;
  };
  EXPECT_NEAR(bound(plan_with_first("points(3,5,7)", "3", "4")), 2.772588722, 1e-9);
  EXPECT_NEAR(bound(plan_with_first("points(3,5,7)", "3", "4.5")), 2.471877650, 1e-9);
  EXPECT_NEAR(bound(plan_with_first("points(3,5,7)", "3", "8")), 2.455407, 1e-6);
  EXPECT_NEAR(bound(plan_with_first("points(100)", "1", "5")), 1.381966011, 1e-9);
  EXPECT_EQ(bound(plan_with_first("points(3,5,7)", "3.1", "4")), 0);
  EXPECT_EQ(bound(plan_with_first("points(3,5,7)", "1", "4", {.objective = Objective::worst})), 0);
}

TEST(FirstPlanner, DoesBetterWithinAToleranceThanThePlanWithout) {
  for (const auto& [advice, radius] : {std::pair("points(100)", "1"),
                                       {"points(100:3,260:1,900:1)", "40"},
                                       {"points(3,5,7)", "1e-40"},
                                       {"normal(500,25)", "5"}}) {
    const Plan plain = plan_with_first(advice, "10", "5");
    const Plan robust = plan_with_first(advice, "10", "5", {.tolerance = Radius{q(radius)}});
    const auto before = worst_within(plain.schedule, parse_advice(advice), q(radius));
    EXPECT_LT(ratio_in(robust.worst_case) * 1.01, ratio_in(before)) << advice;
    EXPECT_GE(floor_of(robust), floor_of(plain) * (1 - 1e-9)) << advice;
    EXPECT_LE(robust.schedule.robustness(), Rational(5));
    EXPECT_LE(robust.schedule.lengths().front(), 10);
  }
}

TEST(FirstPlanner, HasNoScaledRivalBelowItsFloorWithinATolerance) {
  const Advice advice = parse_advice("points(100)");
  const Plan plan = plan_with_first("points(100)", "10", "4", {.tolerance = Radius{q("0.5")}});
  double best = 4;
  for (long finish = 70; finish <= 100; ++finish) {
    const Schedule rival = Schedule({1, 3, 8}, 4).scaled(fraction(finish, 12));
    best = std::min(best, ratio_in(worst_within(rival, advice, q("0.5"))));
  }
  EXPECT_LE(floor_of(plan), best);
  EXPECT_LE(ratio_in(plan.worst_case), best * 1.001);
  EXPECT_LE(plan.gap, q("1e-3"));
}

TEST(FirstPlanner, HasASmallGapWithinAToleranceOfSmoothAdvice) {
  const Advice advice = parse_advice("exponential(20)");
  const PlanProblem request{.among = FirstClass{1}, .tolerance = Radius{q("0.2")}};
  const Plan plan = make_plan(advice, request);
  EXPECT_GT(plan.gap, 0);
  EXPECT_LE(plan.gap, q("1e-3"));
  const Schedule alone = choose_schedule(advice, request).listed_past(advice.latest().value_or(0));
  EXPECT_EQ(alone.lengths(), plan.schedule.lengths());
}

TEST(FirstPlanner, FindsTheLeastWorstCaseOfOneTime) {
  // With 1, 3, 8 scaled to end at S, a share η/(100 − S) falls back from 8 to 3 twelfths of S. The
  // profit S·(8 − 5η/(100 − S))/12 is largest where (100 − S)² = 500η/8.
  for (const char* radius : {"1e-6", "0.1", "2"}) {
    const double eta = q(radius).approximate();
    const double early = std::sqrt(500 * eta / 8);
    const double best = (100 - eta) / ((100 - early) * (8 - 5 * eta / early) / 12);
    const Plan plan = plan_with_first("points(100)", "10", "4",
                                      {.tolerance = Radius{q(radius)}, .gap = q("1e-5")});
    EXPECT_LE(plan.gap, q("1e-5")) << radius;
    EXPECT_LE(floor_of(plan), best) << radius;
    EXPECT_GE(ratio_in(plan.worst_case), best * (1 - 1e-12)) << radius;
  }
}

TEST(FirstPlanner, KeepsTheFloorOfASmallerRadius) {
  const Plan small = plan_with_first("points(100)", "2", "5", {.tolerance = Radius{10}});
  const Plan large = plan_with_first("points(100)", "2", "5", {.tolerance = Radius{60}});
  EXPECT_GT(floor_of(large), floor_of(small));
  // Plain doubling is of the class, and its ratio is at most 4 wherever it has a result.
  EXPECT_LE(floor_of(large), ratio_in(worst_within(Schedule({q("1e-3")}, 4),
                                                   parse_advice("points(100)"), Real(60))));
}

TEST(FirstPlanner, ClosesTheGapWhereARangeOfLengthsIsBest) {
  const Plan plan = plan_with_first("points(100:3,260:1,900:1)", "10", "4", {.gap = q("1e-11")});
  EXPECT_LE(plan.gap, q("1e-11"));
  EXPECT_GE(plan.gap, 0);
}

TEST(FirstPlanner, RefusesWhatItCannotPlan) {
  const auto answer = [](const char* advice, const std::map<std::string, std::string>& options) {
    Request request{.advice = {advice}};
    for (const auto& [name, value] : options) {
      request.set(name, value);
    }
    return answer_to(request);
  };
  EXPECT_NO_THROW(answer("points(3)", {{"--first", "1"}, {"--robustness", "4"}}));
  EXPECT_THROW(answer("points(3)", {{"--first", "1"}, {"--robustness", "3.99"}}), InputError);
  EXPECT_THROW(answer("points(3)", {{"--first", "0"}}), InputError);
  EXPECT_THROW(answer("points(3,4)", {{"--first", "1"}, {"--objective", "average"}}), InputError);
  EXPECT_THROW(answer("uniform(3,4)", {{"--first", "1"}, {"--objective", "worst"}}), InputError);
  EXPECT_THROW(answer("points(3)", {{"--first", "1"}, {"--portfolio", "4"}}), InputError);
  EXPECT_THROW(answer("points(3,5)", {{"--first", "1"}, {"--tolerance", "4"}}), InputError);
  EXPECT_THROW(answer("points(3)", {{"--robustness", "5"}}), InputError);
}

}  // namespace
}  // namespace consched
