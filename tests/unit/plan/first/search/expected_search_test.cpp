#include "consched/input/expression.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "tests/unit/expect.hpp"
#include "tests/unit/plan/first/enumeration.hpp"

namespace consched {
namespace {

/// An outlook that ends early, with at least the mean after that as what lies outside.
Outlook cut_short(const Timeline& timeline, double end, double outside) {
  Outlook outlook = outlook_of(timeline, q("0.001"));
  EXPECT_EQ(outlook.unit, 0);
  outlook.end = end;
  outlook.outside = outside;
  return outlook;
}

TEST(MostProfit, CountsWhatCanBeEarnedOutsideTheSearchedTimes) {
  // The mean is 3/2, and the later time makes up half of it.
  const Timeline timeline(parse_advice("points(1:3, 3:1)"));
  const Outlook outlook = cut_short(timeline, 1.25, 0.75);
  const double most = 1.5 / enumeration::least_ratio({{1, 3}, {3, 1}, 0.25, 4.5}, 6);
  const double ceiling =
      most_profit(outlook, {q("0.25"), q("4.5")}, q("0.001")).ceiling.approximate();
  EXPECT_GE(ceiling, most);
  EXPECT_LE(ceiling, most + outlook.outside);
}

TEST(MostProfit, CountsItUnderAPullToo) {
  // A first contract of 1 earns 1023/1024 at the early time, and doubling on earns 1/2 at the late.
  const Timeline timeline(parse_advice("points(1:1023, 1024:1)"));
  Outlook outlook = cut_short(timeline, 8, 1.001);
  outlook.discrete = nullptr;
  const FirstClass among{1, 4};
  const MostProfit plain = most_profit(outlook, among, q("1e-2"));
  EXPECT_GT(plain.ceiling, q("1.49"));
  // With all finishes 1% sooner, this radius moves at most a chance of 1e-4 before one.
  EXPECT_GT(most_pulled_profit(outlook, among, q("1e-6"), q("1e-2"), plain).ceiling, q("1.48"));
}

}  // namespace
}  // namespace consched
