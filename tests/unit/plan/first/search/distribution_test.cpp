#include <cmath>

#include "consched/input/expression.hpp"
#include "consched/number/outward.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Distribution, CoversTheMeanOutsideItsRange) {
  // The mean is 1, so the unit is too, and E[z; z > t] = (1 + t)·e^-t.
  const Tails tails(parse_advice("exponential(1)"));
  const Distribution distribution = distribution_of(tails, 1);
  ASSERT_EQ(distribution.unit, 0);
  const auto beyond = [](double t) { return (1 + t) * std::exp(-t); };
  EXPECT_GE(distribution.outside, 1 - beyond(distribution.start) + beyond(distribution.end));
  EXPECT_LE(distribution.outside, 0.01);
  for (const double time : {0.01, 0.7, 5.0}) {
    EXPECT_GE(outward::exact(distribution.survival(time)),
              exp(Interval(-outward::exact(time), 200)).upper());
    EXPECT_NEAR(distribution.survival(time), std::exp(-time), 1e-3);
  }
}

TEST(Distribution, CountsAnAtomOnlyBeforeItsTime) {
  const Tails tails(parse_advice("mix(1:points(1), 1:cap(uniform(1,3), 2))"));
  const Distribution distribution = distribution_of(tails, 1);
  ASSERT_EQ(distribution.unit, 0);
  EXPECT_NEAR(distribution.survival(outward::down(1.0)), 1, 1e-12);
  EXPECT_NEAR(distribution.survival(1), 0.5, 1e-12);
  EXPECT_NEAR(distribution.survival(outward::down(2.0)), 0.25, 1e-12);
  EXPECT_EQ(distribution.survival(2), 0);
  EXPECT_EQ(distribution.corner(q("1.9")), Rational(2));
}

}  // namespace
}  // namespace consched
