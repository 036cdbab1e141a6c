#include "consched/plan/first/tolerance/finish_annealing.hpp"

#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/input/expression.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

double annealed_ratio(const char* advice, const FirstClass& among, const Rational& radius) {
  const Tails tails(parse_advice(advice));
  const Schedule found = annealed_within(distribution_of(tails, fraction(1, 100)), among, radius,
                                         1e-4, follow({among.first / 3}, among))
                             .back();
  const auto worst = worst_within(found, tails.advice(), radius);
  return worst ? worst->ratio.approximate() : 0;
}

TEST(FirstAnnealing, MovesAFinishToWhereItKeepsMost) {
  // A radius of 1 moves 1/(100 − t) of the time to before a first finish t, and the mean to 99.
  // What is kept, t − t/(100 − t), is largest at 90, where it is 81.
  EXPECT_NEAR(annealed_ratio("points(100)", {200}, 1), 99.0 / 81, 1e-4);
}

TEST(FirstAnnealing, AllowsForDelaysToTheFinishesAfterTheAdvice) {
  // The list 0.2, 1.05, 1.724, 2.172, 3.069 has 3.129.
  const double ratio =
      annealed_ratio("points(4)", {fraction(1, 5), fraction(25, 4)}, fraction(8, 5));
  EXPECT_GT(ratio, 1);
  EXPECT_LT(ratio, 3.129);
}

}  // namespace
}  // namespace consched
