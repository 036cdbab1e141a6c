#include "consched/number/outward.hpp"

#include "consched/number/random.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Outward, BoundsAFractionAndADifferenceFromBothSides) {
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const Rational value = 1 + fraction(random.between(1, 1000000), 999983);
    EXPECT_LE(outward::exact(outward::down(value)), value);
    EXPECT_GE(outward::exact(outward::up(value)), value);
    const double a = value.approximate();
    const double b = ldexp(random.unit(), -random.between(0, 60)).approximate();
    const Rational difference = outward::exact(a) - outward::exact(b);
    EXPECT_LE(outward::exact(outward::difference_down(a, b)), difference);
    EXPECT_LE(outward::exact(outward::down(a - b)), difference);
    EXPECT_GE(outward::exact(outward::difference_up(a, b)), difference);
    EXPECT_GE(outward::exact(outward::up(a - b)), difference);
  }
}

}  // namespace
}  // namespace consched
