#include <cmath>

#include "consched/input/expression.hpp"
#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Outlook, CoversTheMeanOutsideItsRange) {
  // The mean is 1, so the unit is too, and E[z; z > t] = (1 + t)·e^-t.
  const Timeline timeline(parse_advice("exponential(1)"));
  const Outlook outlook = outlook_of(timeline, 1);
  ASSERT_EQ(outlook.unit, 0);
  const auto beyond = [](double t) { return (1 + t) * std::exp(-t); };
  EXPECT_GE(outlook.outside, 1 - beyond(outlook.start) + beyond(outlook.end));
  EXPECT_LE(outlook.outside, 0.01);
  for (const double time : {0.01, 0.7, 5.0}) {
    EXPECT_GE(outward::exact(outlook.chance(time)),
              exp(Interval(-outward::exact(time), 200)).upper());
    EXPECT_NEAR(outlook.chance(time), std::exp(-time), 1e-3);
  }
}

TEST(Outlook, CountsAnAtomOnlyBeforeItsTime) {
  const Timeline timeline(parse_advice("mix(1:points(1), 1:cap(uniform(1,3), 2))"));
  const Outlook outlook = outlook_of(timeline, 1);
  ASSERT_EQ(outlook.unit, 0);
  EXPECT_NEAR(outlook.chance(outward::down(1.0)), 1, 1e-12);
  EXPECT_NEAR(outlook.chance(1), 0.5, 1e-12);
  EXPECT_NEAR(outlook.chance(outward::down(2.0)), 0.25, 1e-12);
  EXPECT_EQ(outlook.chance(2), 0);
  EXPECT_EQ(outlook.corner(q("1.9")), Rational(2));
}

}  // namespace
}  // namespace consched
