#include "consched/number/real.hpp"

#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Real, TightenRaisesThePrecisionUntilItSuffices) {
  // The subtraction loses 300 bits.
  const Real third = Real::from_recipe(
      [](Bits bits) { return Interval(ldexp(1, 300) + q("1/3"), bits) - ldexp(1, 300); });
  const Interval found = third.tighten(50);
  EXPECT_TRUE(found.contains(q("1/3")) && found.is_tight(50));
  EXPECT_LT(found.bits(), 1000);
  EXPECT_EQ((third - third).tighten(50).bits(), Precision().cap);
}

TEST(Real, ASumOfRadicalsKeepsItsValueAtAnyLength) {
  Real total;
  Interval expected(200);
  for (long step = 0; step < 12; ++step) {
    total = total + Radical(step + 1, fraction(step, 13));
    expected += exp2(Interval(fraction(step, 13), 200)) * Rational(step + 1);
    EXPECT_TRUE(total.tighten(150).overlaps(expected)) << step;
    EXPECT_TRUE((total * total).tighten(150).overlaps(square(expected))) << step;
    EXPECT_EQ((total - total).rational(), Rational());
  }
}

TEST(Radical, IsFactoredOrLeftAloneAtTheLargestDivisor) {
  const Rational below = 999'983;
  EXPECT_EQ(exact_logarithm(pow(below, 2), pow(below, 3)), q("2/3"));
  EXPECT_FALSE(exact_logarithm(below, below * 1'000'003));
  const Rational above = 1'000'003;
  EXPECT_EQ(exact_logarithm(above, above), Rational(1));
  EXPECT_EQ(exact_logarithm(above, pow(above, 2)).value_or(q("1/2")), q("1/2"));
}

TEST(Interval, ReusesTheStorageOfManyAtAnyPrecision) {
  for (const Bits bits : {3000, 64, 2048, 2049, 8}) {
    std::vector<Interval> thirds;
    for (long i = 1; i <= 100; ++i) {
      thirds.push_back(Interval(i, bits) / 3);
    }
    for (long i = 1; const Interval& third : thirds) {
      EXPECT_TRUE(third.contains(fraction(i++, 3)) && third.is_tight(bits - 3)) << bits;
    }
  }
}

TEST(Real, ALongSumOfRadicalsStaysExact) {
  std::vector<Real> powers;
  powers.reserve(40);
  for (long i = 0; i < 40; ++i) {
    powers.emplace_back(Radical(1, fraction(i, 40)));
  }
  const Real series = sum(powers);
  EXPECT_EQ((series * (powers[1] - 1)).rational(), 1);
  EXPECT_EQ((3 * series / (7 * series)).rational(), q("3/7"));
  EXPECT_EQ(((series + 1) / series).rational(), std::nullopt);
}

TEST(Real, OnlyTheLogarithmOfOneIsExact) {
  EXPECT_EQ(log(Real(1)).rational(), 0);
  EXPECT_TRUE(has_digits(log(Real(2)), "0.693147180559945309"));
}

TEST(Printing, AnExponentIsUsedBelowAMillionthAndFrom1e21On) {
  for (const char* text : {"0.0000012", "1.2e-7", "120000000000000000000", "1.23e21"}) {
    EXPECT_EQ(to_decimal(q(text), 5, Rounding::nearest), text);
  }
}

TEST(Printing, AGapIsRoundedUp) {
  EXPECT_EQ(rounded_up(q("1/3"), 2), q("0.34"));
  EXPECT_EQ(rounded_up(q("9.901e-30"), 2), q("1e-29"));
  EXPECT_EQ(rounded_up(q("0.25"), 2), q("0.25"));
  EXPECT_EQ(rounded_up(0, 2), 0);
  const Rational tiny = pow(Rational(10), -5000);
  EXPECT_EQ(rounded_up(tiny / 7, 1), tiny / 5);
}

TEST(Printing, TheLowerBoundOfAnEnormousValueIsRoundedDown) {
  const Real value = Real::from_recipe([](Bits bits) {
    return hull(Interval(q("8/3"), bits), ldexp(Interval(1, bits), 2 * largest_fraction_exponent));
  });
  EXPECT_EQ(print(value, 3).lower, "2.66");
}

TEST(Printing, ExactTextReadsBackAroundTheLargestExponent) {
  for (long exponent = 1997; exponent < 2004; ++exponent) {
    for (const long sign : {1, -1}) {
      const Rational value = 3 * pow(Rational(10), sign * exponent);
      const std::string text = to_exact_text(value);
      EXPECT_EQ(q(text), value) << sign * exponent;
      EXPECT_EQ(text.size() < 10, exponent <= largest_decimal_exponent) << sign * exponent;
    }
  }
}

}  // namespace
}  // namespace consched
