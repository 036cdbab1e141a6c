#include "consched/plan/planner.hpp"

#include "consched/input/expression.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/service/profile.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(KnownAnswers, AMarginBringsTheFinishForward) {
  // The contract of 45 ends at 90.
  const PlanProblem problem{.margin = q("0.1")};
  const Advice advice = parse_advice("points(100)");
  EXPECT_EQ(make_plan(advice, problem).consistency.rational(), q("100/45"));
  EXPECT_EQ(choose_schedule(advice, problem).profit(Rational(90)), Radical(45));
}

TEST(KnownAnswers, TheListedContractsSpanTheAdvice) {
  // Plain doubling finishes at 2^index. Of uniform(0,1500), under a thousandth lies below 1.
  for (const auto& [text, first, last] : {std::tuple("points(3,100)", 1L, 7L),
                                          {"points(5,100)", 2, 7},
                                          {"points(4,64)", 2, 7},
                                          {"points(3e12,1e14)", 41, 47},
                                          {"uniform(0,1500)", 0, 11}}) {
    const std::vector<Contract> around = contracts_around(Geometric(), parse_advice(text));
    EXPECT_EQ(octave(around.front().finish), first) << text;
    EXPECT_EQ(octave(around.back().finish), last) << text;
  }
}

TEST(KnownAnswers, AtMost64ContractsAreListed) {
  // The mean is about 2^40, and the times reach 100 octaves to either side of that.
  const Advice advice = Points({{ldexp(1, -60), 1}, {ldexp(1, 140), ldexp(1, -100)}});
  const std::vector<Contract> around = contracts_around(Geometric(), advice);
  EXPECT_EQ(around.size(), 64U);
  EXPECT_LT(octave(around.front().finish), 20);
  EXPECT_GT(octave(around.back().finish), 60);
}

TEST(KnownAnswers, ThePhaseOfALambdaIsInTheFirstOctave) {
  EXPECT_EQ(Geometric::from_lambda(q("1/2")).phase(), Radical(1, q("1/2")));
  EXPECT_EQ(Geometric::from_lambda(q("3/4")), Geometric::finishing_at(Radical(8, q("1/4"))));
}

TEST(KnownAnswers, TheEndsOfRangesAreRefused) {
  EXPECT_THROW(Geometric::from_lambda(1), InputError);
  EXPECT_ANY_THROW(smoothness_bound(q("1/512")));
}

}  // namespace
}  // namespace consched
