#include "consched/input/expression.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Points, ARefitDoesNotTakeWhatOutlivedTheLogForAnInterruption) {
  // The rows are numbered 2, 4, then 3+ and 9+. Without 2, a half falls at 4 and a half is left.
  const Points log = *parse_advice("points(2,4,3+,9+)").points();
  const Points refit = log.refitted([](std::size_t row) { return row != 0; });
  EXPECT_EQ(refit.mean(), q("13/2"));
  EXPECT_EQ(refit.beyond_latest().rational(), q("1/2"));
  EXPECT_EQ(log.refitted([](std::size_t row) { return row != 3; }).mean(), q("10/3"));
}

}  // namespace
}  // namespace consched
