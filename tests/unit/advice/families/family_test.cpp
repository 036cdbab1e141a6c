#include "tests/unit/coarse.hpp"

namespace consched {
namespace {

TEST(Family, AWideTimeEnclosesEveryTimeInIt) {
  for (const Advice& advice : assorted_families()) {
    const Family& family = *only_family(advice);
    for (long step = -1; step < 12; ++step) {
      const Rational low = step - q("1/3");
      const Interval wide = hull(Interval(low, 64), Interval(low + 1, 64));
      for (const Rational& t : {low, low + q("1/2"), low + 1}) {
        SCOPED_TRACE(advice.text() + " at " + t.str());
        EXPECT_TRUE(encloses(family.survival(wide, 64), chance_from(advice, t).enclose(fine_bits)));
        const Interval excess =
            t > 0 ? family.excess(Interval(t, fine_bits)) : advice.mean().enclose(fine_bits) - t;
        EXPECT_TRUE(encloses(family.excess(wide), excess));
      }
    }
  }
}

TEST(Family, TheAtomCountsAtItsTimeAndNotAfter) {
  const Advice advice = cap(uniform(0, 1), q("1/3"));
  const Rational later = q("1/3") + ldexp(1, -500);
  EXPECT_EQ(chance_from(advice, q("1/3")).rational(), q("2/3"));
  EXPECT_EQ(chance_after(advice, q("1/3")).rational(), 0);
  EXPECT_EQ(chance_after(advice, q("1/4")).rational(), q("3/4"));
  const Interval at = only_family(advice)->survival(Radical(q("1/3")), 24, 24);
  EXPECT_TRUE(at.contains(q("2/3")) && at.is_tight(20));
  EXPECT_EQ(only_family(advice)->survival(Radical(later), 24, 24).upper(), 0);
}

TEST(Family, TheDensityOnACellEnclosesThatAtEachPoint) {
  for (const Advice& advice : assorted_families()) {
    const Family& family = *only_family(advice);
    const Interval start = log(Interval(family.about().earliest + q("1/2"), fine_bits));
    const Interval width(q("1/8"), fine_bits);
    const Series on_cell = family.density(start, width, 6).on_cell;
    for (long step = 0; step <= 4; ++step) {
      const Series there =
          exp(family.log_density(Series::variable(start + width * fraction(step, 4), 6)));
      for (std::size_t k = 0; k < 6; ++k) {
        EXPECT_TRUE(encloses(on_cell[k], there[k])) << advice.text() << " " << k;
      }
    }
  }
}

TEST(Family, TheOnsetOfAConditionedFamilyEnclosesTheQuotient) {
  for (const auto& [text, elapsed] : {std::pair("gamma(0.3,5)", q("1")),
                                      {"weibull(2,1)", 30},
                                      {"hardest(4)", q("7.9")},
                                      {"normal(5,4)", 9},
                                      {"gamma(1e4,1)", 9900}}) {
    const Advice whole = parse_advice(text);
    const Advice advice =
        parse_advice(std::string("shift(after(") + text + "," + elapsed.str() + "),1)");
    const Family& family = *only_family(advice);
    constexpr Bits most = 3000;
    const Interval chance = only_family(whole)->survival(Interval(elapsed, most), most);
    for (long index = -24; index < -3; ++index) {
      const Rational t = 1 + ldexp(1, index);
      const Interval age(elapsed + ldexp(1, index), most);
      const Interval survival = only_family(whole)->survival(age, most) / chance;
      const Interval excess = only_family(whole)->excess(age) / chance;
      for (const Bits bits : {24, 56, 64, 128, 320, 640}) {
        EXPECT_TRUE(encloses(family.survival(Interval(t, bits), bits), survival)) << text << index;
        EXPECT_TRUE(encloses(family.excess(Interval(t, bits)), excess)) << text << index;
      }
    }
  }
}

TEST(Family, AConditionedFamilyHasNoExcessFarBeyondItsBulk) {
  // There the logarithm of the chance has more bits than the precision, or overflows.
  for (const char* text : {"after(weibull(1e6,1),0.5)", "after(normal(1,1e-40),0.5)",
                           "after(lognormal(0,1e-40),0.5)", "after(gamma(3,1e-40),1e-40)"}) {
    const Advice advice = parse_advice(text);
    for (const Rational& t : {Rational(2), q("1e1000")}) {
      EXPECT_LT(only_family(advice)->excess(Interval(t, 64)).magnitude(), -1000) << text;
      EXPECT_LT(only_family(advice)->survival(Interval(t, 64), 64).magnitude(), -1000) << text;
    }
  }
}

TEST(Family, AWeibullsExcessSurvivesUnderflow) {
  // Half the scale is outlived but for a chance of 2^-40, and the excess has a share of that.
  const Advice advice = weibull(40, 2);
  const Interval fine = only_family(advice)->excess(Interval(1, fine_bits));
  for (Bits bits = 16; bits < 48; ++bits) {
    EXPECT_TRUE(encloses(only_family(advice)->excess(Interval(1, bits)), fine)) << bits;
  }
}

TEST(Family, ExactValuesAreTheEnclosedOnes) {
  for (const char* text : {"uniform(1,9)", "pareto(3,1)", "shift(pareto(2,1),1/2)",
                           "shift(hardest(2),1)", "after(hardest(5),6)", "cap(uniform(0,9),5)"}) {
    const Advice advice = parse_advice(text);
    const Family& family = *only_family(advice);
    const Interval t(q("7/2"), fine_bits);
    EXPECT_TRUE(encloses(family.exact_survival(q("7/2")).value_or(-1).enclose(fine_bits),
                         family.survival(t, fine_bits)))
        << text;
    if (const auto excess = family.exact_excess(q("7/2"))) {
      EXPECT_TRUE(encloses(Interval(*excess, fine_bits), family.excess(t))) << text;
    }
  }
}

TEST(Family, ANormalThatIsNearlyAllCutOffIsStillTight) {
  // Only a chance of 2^-7221 is positive. Its mean is 1/100 − 2/100³ + 10/100⁵ − 74/100⁷ + …
  const Advice advice = normal(-100, 1);
  // The exponent 5000 costs 13 bits, and so does the subtraction of 100.
  EXPECT_TRUE(advice.mean().enclose(64).is_tight(32));
  EXPECT_TRUE(has_digits(advice.mean(), "0.00999800099926"));
  EXPECT_TRUE(only_family(advice)->survival(Interval(q("1/100"), 64), 64).is_tight(40));
}

TEST(Family, AMixtureKeepsItsWeightsWhereAllChancesUnderflow) {
  // Both outlive the time t with about e^−t, the shifted one e times as often, and have no memory.
  const Advice advice = parse_advice(
      "after(mix(1:cap(exponential(1),1000000000000001), 1:shift(exponential(1),1)), 1e15)");
  // (1·(1 − 1/e) + e·1)/(1 + e)
  EXPECT_TRUE(has_digits(advice.mean(), "0.90106198019"));
}

}  // namespace
}  // namespace consched
