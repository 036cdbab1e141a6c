// Each allowance of the attack program, on problems so coarse that it decides a bound.

#include "consched/evaluate/worst_case/attack_program.hpp"

#include "consched/evaluate/worst_case/list_adversary.hpp"
#include "consched/input/expression.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

using Exact = AttackProgram<Rational>;

Exact::Solution solved(Exact::Problem problem, const Advice& advice) {
  const Tails tails(advice);
  const auto from = [&](const Rational& time) { return tails.exactly_beyond(time); };
  return Exact(std::move(problem), advice.discrete()->mean(), from).solve(0);
}

TEST(AttackProgram, CoversEveryRadiusOfItsRange) {
  // A share η of the time 13 falls back to before 12, for a ratio of (13 − η)/(8 − 5η).
  const auto found = solved({.finishes = {1, 4, 12, 32},
                             .profits = {0, 1, 3, 8, 20},
                             .least_radius = q("1/4"),
                             .most_radius = q("1/2")},
                            parse_advice("points(13)"));
  EXPECT_EQ(found.lower, q("17/9"));
  EXPECT_GE(found.upper.value_or(0), q("25/11"));
}

TEST(AttackProgram, AttainsItsLowerBoundAtEveryMeanOfItsRange) {
  const Interval mean = hull(Interval(13, 64), Interval(q("13.1"), 64));
  const auto from = [&](const Rational& time) {
    return time < 13 ? Tail<Interval>{Interval(1, 64), mean} : Tail<Interval>{};
  };
  const Rational radius = q("1/1000");
  const AttackProgram<Interval> program({.finishes = {1, 4, 12, 32},
                                         .profits = {0, 1, 3, 8, 20},
                                         .least_radius = radius,
                                         .most_radius = radius},
                                        mean, from);
  EXPECT_LE(program.solve(20).lower, (13 - radius) / (8 - 5 * radius));
}

TEST(AttackProgram, AllowsForTheTimesPastAnEndlessList) {
  const Schedule whole({1, 2, 4}, 4);
  std::size_t bounded = 0;
  for (const char* text : {"points(6.999:999,9)", "points(6.999:999,14)", "points(5:99,16)"}) {
    const Advice advice = parse_advice(text);
    for (const Rational& radius : {q("1/1000"), q("1/200"), q("1/10")}) {
      Exact::Problem cut{{1, 3, 7}, {0, 1, 2, 4}, q("1/4"), true, false, radius, radius};
      // With the list that long, nothing lies past it.
      const Real truth = worst_within(whole, advice, radius).value_or(WorstCase{0}).ratio;
      const auto found = solved(cut, advice);
      EXPECT_EQ(at_most(found.lower, truth), Truth::yes) << text << radius.str();
      EXPECT_EQ(at_most(truth, found.upper.value_or(0)), Truth::yes) << text << radius.str();
      // Where a delay pays, later finishes that may lure leave no bound.
      cut.lures_later = true;
      bounded += solved(cut, advice).upper ? 1U : 0U;
    }
  }
  EXPECT_LT(bounded, 9);
}

}  // namespace
}  // namespace consched
