#include "consched/plan/first/tolerance/local_search.hpp"

#include "consched/input/expression.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(FirstContest, ShakesAFinishToWhereItKeepsMost) {
  // A radius of 1 moves 1/(100 − t) of the time to before a first finish t, and the mean to 99.
  // What is kept, t − t/(100 − t), is 58.5 at 60, and largest at 90, where it is 81.
  const Tails tails(parse_advice("points(100)"));
  const FirstClass among{200};
  LocalSearch search(tails, among, 1, 24, follow({60}, among));
  EXPECT_NEAR(search.ratio(), 99 / 58.5, 1e-5);
  int trials = 0;
  search.improve(0.1, 1e-4, 150, [&] { ++trials; });
  EXPECT_NEAR(search.ratio(), 99.0 / 81, 1e-4);
  EXPECT_NEAR(search.incumbent().finishes().front().approximate(), 90, 0.3);
  EXPECT_LE(trials, 150);
}

}  // namespace
}  // namespace consched
