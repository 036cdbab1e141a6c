#include "consched/input/expression.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "tests/unit/expect.hpp"
#include "tests/unit/plan/first/enumeration.hpp"

namespace consched {
namespace {

TEST(MostProfit, CountsWhatCanBeEarnedOutsideTheSearchedTimes) {
  // The mean is 3/2, and the later time makes up half of it.
  const Timeline timeline(parse_advice("points(1:3, 3:1)"));
  Outlook outlook = outlook_of(timeline, q("0.001"));
  ASSERT_EQ(outlook.unit, 0);
  outlook.end = 1.25;
  outlook.outside = 0.75;
  const double most = 1.5 / enumeration::least_ratio({{1, 3}, {3, 1}, 0.25, 4.5}, 6);
  const double ceiling =
      most_profit(outlook, {q("0.25"), q("4.5")}, q("0.001")).ceiling.approximate();
  EXPECT_GE(ceiling, most);
  EXPECT_LE(ceiling, most + outlook.outside);
}

}  // namespace
}  // namespace consched
