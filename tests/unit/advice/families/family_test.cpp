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

}  // namespace
}  // namespace consched
