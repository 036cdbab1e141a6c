#include "consched/evaluate/consistency.hpp"
#include "consched/input/expression.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "tests/unit/expect.hpp"
#include "tests/unit/plan/first/enumeration.hpp"

namespace consched {
namespace {

/// An distribution that ends early, with at least the mean after that as what lies outside.
Distribution cut_short(const Tails& tails, double end, double outside) {
  Distribution distribution = distribution_of(tails, q("0.001"));
  EXPECT_EQ(distribution.unit, 0);
  distribution.end = end;
  distribution.outside = outside;
  return distribution;
}

TEST(MostProfit, CountsWhatCanBeEarnedOutsideTheSearchedTimes) {
  // The mean is 3/2, and the later time makes up half of it.
  const Tails tails(parse_advice("points(1:3, 3:1)"));
  const Distribution distribution = cut_short(tails, 1.25, 0.75);
  const double most = 1.5 / enumeration::least_ratio({{1, 3}, {3, 1}, 0.25, 4.5}, 6);
  const double upper_bound =
      most_profit(distribution, {q("0.25"), q("4.5")}, q("0.001")).upper_bound.approximate();
  EXPECT_GE(upper_bound, most);
  EXPECT_LE(upper_bound, most + distribution.outside);
}

TEST(MostProfit, HasATrueBoundWhereverItsPatienceEnds) {
  const Advice advice = parse_advice("exponential(1.5)");
  const Tails tails(advice);
  const Distribution distribution = distribution_of(tails, q("1e-3"));
  const FirstClass among{q("0.25"), q("4.5")};
  const MostProfit patient = most_profit(distribution, among, q("1e-3"));
  const Rational earned = expected_profit(patient.schedule, advice).tighten(64).lower();
  for (const Patience patience : {0.0, 1e-4}) {
    const MostProfit plain = most_profit(distribution, among, q("1e-3"), {}, patience);
    EXPECT_GT(plain.upper_bound, patient.upper_bound) << patience;
    EXPECT_GE(plain.upper_bound, earned) << patience;
    // Moving times by 1e-9 in all costs that schedule far less than 1e-3.
    const MostProfit kept =
        most_kept_profit(distribution, among, q("1e-9"), q("1e-3"), plain, {}, patience);
    EXPECT_GE(kept.upper_bound, earned - q("1e-3")) << patience;
  }
}

TEST(MostProfit, CountsItUnderAPullToo) {
  // A first contract of 1 earns 1023/1024 at the early time, and doubling on earns 1/2 at the late.
  const Tails tails(parse_advice("points(1:1023, 1024:1)"));
  Distribution distribution = cut_short(tails, 8, 1.001);
  distribution.discrete = nullptr;
  const FirstClass among{1, 4};
  const MostProfit plain = most_profit(distribution, among, q("1e-2"));
  EXPECT_GT(plain.upper_bound, q("1.49"));
  // With all finishes 1% sooner, this radius moves at most a survival of 1e-4 before one.
  EXPECT_GT(most_kept_profit(distribution, among, q("1e-6"), q("1e-2"), plain).upper_bound,
            q("1.48"));
}

}  // namespace
}  // namespace consched
