#include "consched/plan/planner.hpp"

#include "consched/input/expression.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(KnownAnswers, TheListedContractsSpanTheAdvice) {
  // Plain doubling finishes at 2^index. Of uniform(0,1500), under a thousandth lies below 1.
  for (const auto& [text, first, last] : {std::tuple("points(3,100)", 1L, 7L),
                                          {"points(5,100)", 2, 7},
                                          {"points(4,64)", 2, 7},
                                          {"uniform(0,1500)", 0, 11}}) {
    const std::vector<long> indices = contracts_around(Schedule(), parse_advice(text));
    EXPECT_EQ(indices.front(), first) << text;
    EXPECT_EQ(indices.back(), last) << text;
  }
}

TEST(KnownAnswers, TheEndsOfRangesAreRefused) {
  EXPECT_THROW(Schedule::from_lambda(1), InputError);
  EXPECT_ANY_THROW(smoothness_bound(q("1/512")));
}

}  // namespace
}  // namespace consched
