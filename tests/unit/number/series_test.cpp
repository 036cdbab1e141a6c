#include "consched/number/series.hpp"

#include "tests/unit/coarse.hpp"

namespace consched {
namespace {

TEST(Series, HasTheKnownCoefficients) {
  // At 0: ln(2 + x) has (−1)^(k+1)/(k·2^k), and e^(x + x²) has 1, 1, 3/2, 7/6, 25/24.
  const Series x = Series::variable(Interval(64), 5);
  const Series logarithm = log(x + Interval(2, 64));
  const Series power = exp(x + x * x);
  const std::vector<Rational> known{1, 1, q("3/2"), q("7/6"), q("25/24")};
  for (std::size_t k = 1; k < 5; ++k) {
    const Rational expected = -pow(q("-1/2"), static_cast<long>(k)) / k;
    EXPECT_TRUE(logarithm[k].contains(expected) && logarithm[k].is_tight(50)) << k;
    EXPECT_TRUE(power[k].contains(known[k]) && power[k].is_tight(50)) << k;
    EXPECT_TRUE(power.derivative()[k - 1].contains(known[k] * k)) << k;
    EXPECT_TRUE(power.integral(Interval())[k + 1].contains(known[k] / (k + 1))) << k;
    EXPECT_TRUE(log(power)[k].contains(k <= 2 ? 1 : 0) && log(power)[k].width_magnitude() < -50);
  }
  EXPECT_TRUE(power(Interval(2, 64)).contains(35) && power(Interval(2, 64)).is_tight(50));
}

TEST(ExactPower, IsFoundWhereItIsRational) {
  EXPECT_EQ(exact_power(q("4/9"), q("3/2")), Radical(q("8/27")));
  EXPECT_EQ(exact_power(Radical(3, q("1/2")), 3), Radical(54, q("1/2")));
  EXPECT_EQ(exact_power(q("4/7"), q("3/2")), std::nullopt);
  EXPECT_EQ(exact_power(q("5/9"), q("3/2")), std::nullopt);
  EXPECT_EQ(exact_power(Radical(4, q("1/3")), q("3/2")), std::nullopt);
  EXPECT_EQ(exact_power(q("4/9"), 1000000), std::nullopt);
}

TEST(Endpoints, BeyondFractionsMoveOutward) {
  const Interval tiny = ldexp(Interval(1, 64), -2 * largest_fraction_exponent);
  EXPECT_TRUE(tiny.lower() == 0 && less(tiny, Interval(tiny.upper(), 64)) == Truth::yes);
  EXPECT_TRUE((-tiny).upper() == 0 && less(Interval((-tiny).lower(), 64), -tiny) == Truth::yes);
  EXPECT_EQ(floor_of_enormous(1 / tiny), pow(Rational(10), 100000));
  EXPECT_EQ(floor_of_enormous(hull(Interval(7, 64), 1 / tiny)), Rational(7));
  EXPECT_EQ(floor_of_enormous(-1 / tiny), std::nullopt);
  EXPECT_EQ(floor_of_enormous(Interval(7, 64)), std::nullopt);
}

}  // namespace
}  // namespace consched
