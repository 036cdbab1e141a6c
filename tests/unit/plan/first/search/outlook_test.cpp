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

TEST(Outlook, IsLevelledWithinTheRadius) {
  for (const char* text : {"points(1)", "points(0.5:3, 1.5:2, 4:1)", "uniform(0,3)"}) {
    const Timeline timeline(parse_advice(text));
    const Outlook outlook = outlook_of(timeline, 1);
    for (const double radius : {0.003, 0.2}) {
      const Outlook level = levelled(outlook, radius);
      constexpr double step = 1.0 / 1024;
      double distance = 0;
      for (int i = 0; i < 4096; ++i) {
        distance += step * (outlook.chance((i + 0.5) * step) - level.chance((i + 0.5) * step));
      }
      EXPECT_LE(distance, radius * 1.0001) << text;
      EXPECT_GE(distance, radius * 0.9) << text;
    }
  }
}

TEST(Outlook, AffordsNearlyTheLargestReach) {
  // One time: the dearest finish is just within reach of it, for a cost of s/(1 + s).
  const Timeline one(parse_advice("points(1)"));
  const double single = affordable_reach(one, outlook_of(one, 1), 4, 0.1);
  EXPECT_LE(single / (1 + single), 0.1);
  EXPECT_GE(single / (1 + single), 0.09);
  // Density 1/3: a finish S costs (sS)²/6, and the dearest are 3/(1 + s) and its quotients by ζ₁.
  const Timeline flat(parse_advice("uniform(0,3)"));
  for (const auto& [robustness, growth] : {std::pair("4", 2.0), {"4.5", 1.5}}) {
    const double s = affordable_reach(flat, outlook_of(flat, q("0.01")), q(robustness), 0.01);
    const double cost = std::pow(3 * s / (1 + s), 2) / 6 / (1 - 1 / (growth * growth));
    EXPECT_LE(cost, 0.01);
    EXPECT_GE(cost, 0.009);
  }
}

}  // namespace
}  // namespace consched
