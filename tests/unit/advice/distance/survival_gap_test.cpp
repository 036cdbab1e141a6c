#include "consched/advice/distance/survival_gap.hpp"

#include "consched/advice/distance/emd.hpp"
#include "tests/unit/coarse.hpp"

namespace consched {
namespace {

TEST(SurvivalGap, TheTaylorRangeHoldsOnWideCells) {
  // Against a near copy, whose series cancels that of the family up to the remainder.
  for (const auto& [first, second] : {std::pair("normal(5,1)", "normal(5,1.1)"),
                                      {"weibull(6,5)", "lognormal(1.5,0.2)"},
                                      {"normal(4.3,0.05)", "normal(4.3,0.1)"},
                                      {"lognormal(1,0.02)", "lognormal(1.1,0.02)"},
                                      {"gamma(9,0.5)", "after(normal(7,1.5),2.5)"}}) {
    const Advice a = parse_advice(first);
    const Advice b = parse_advice(second);
    SurvivalGap gap(a, b, 48);
    gap.enter(0);
    for (Rational start = 1; start < 8; start += q("1/2")) {
      for (const Rational& end : {start * q("17/16"), start * q("4/3"), start * 2}) {
        const Interval range = gap.taylor_range(gap.node(start), gap.node(end));
        for (long step = 0; step <= 6; ++step) {
          const Rational t = start + (end - start) * fraction(step, 6);
          EXPECT_TRUE(encloses(range, (chance_from(a, t) - chance_from(b, t)).enclose(104)))
              << first << " from " << start.str() << " to " << end.str();
        }
      }
    }
  }
}

TEST(SurvivalGap, TheAreaOffThePowersIsBounded) {
  // Both have the power 1/t². Their areas from t on are 1/(t − 1) and 1/(t + 1), against its 1/t.
  for (const auto& [text, origin] :
       {std::pair("shift(pareto(2,1),1)", 1), {"after(pareto(2,1),1)", -1}}) {
    SurvivalGap gap(parse_advice(text), exponential(1), 64);
    for (const Rational& corner : gap.corners()) {
      gap.enter(corner);
    }
    EXPECT_TRUE(gap.power_tails().at(2).contains(1));
    for (const Rational& t : {Rational(3), Rational(10), Rational(100)}) {
      const Interval least = exp(Interval(-t, 64)) + abs(1 / (t - origin) - 1 / t);
      EXPECT_EQ(less(least, gap.area_off_powers(t)), Truth::yes) << text;
      EXPECT_EQ(less(gap.area_off_powers(t), ldexp(least, 1)), Truth::yes);
    }
  }
}

TEST(PowerTails, ACoarseAreaHoldsTheTrueOne) {
  // 1/t² − 5/t³ changes sign at 5: its area is 8/5 before, and 1/10 after.
  const PowerTails tails{{2, Interval(1, 64)}, {3, Interval(-5, 64)}};
  for (long negligible = 4; negligible > -24; --negligible) {
    const Interval area = power_tails_area(tails, 1, std::nullopt, negligible);
    EXPECT_TRUE(area.contains(q("17/10")) && area.width_magnitude() <= negligible + 3);
    EXPECT_TRUE(power_tails_area(tails, 1, Rational(10), negligible).contains(q("13/8")));
  }
}

TEST(PowerTails, TheWrongSignCountsTwice) {
  // 1/t² − k/t⁶⁶ changes sign at 9/8, so nearly all of the first power's area has the rarer sign.
  const Rational k = pow(q("9/8"), 64);
  const auto area_from = [&](const Rational& t) { return 1 / t - k / (65 * pow(t, 65)); };
  const PowerTails tails{{2, Interval(1, 64)}, {66, Interval(-k, 64)}};
  EXPECT_TRUE(
      power_tails_area(tails, 1, std::nullopt, 4).contains(2 * area_from(q("9/8")) - area_from(1)));
}

TEST(Emd, TheWrongSignCountsTwice) {
  for (const auto& [first, second] :
       // Between 1 and 2 the gap is briefly high, and then below 0 all the way.
       {std::pair("mix(99997:points(1,2),3:normal(1.01,0.001))",
                  "mix(99997:points(1,2),2:points(1),1:normal(1.99,0.001))"),
        // Two tails of one area, which hardly overlap.
        {"mix(9999900:points(1),100:exponential(20))",
         "mix(9999999:points(1),1:exponential(2000))"}}) {
    const Real distance = emd(parse_advice(first), parse_advice(second));
    const Interval fine = emd(parse_advice(first), parse_advice(second)).enclose(128);
    for (Bits bits = -16; bits <= 8; bits += 2) {
      EXPECT_TRUE(distance.enclose(bits).overlaps(fine)) << first << " " << bits;
    }
  }
}

TEST(Emd, ACoarseEnclosureHoldsTheFineOne) {
  const std::vector<Advice> all = assorted_families();
  for (std::size_t i = 0; i < all.size(); ++i) {
    // Each is compared with the next, and with points, so that there are crossings of both kinds.
    for (const Advice& other : {all[(i + 1) % all.size()], parse_advice("points(2,3,3.5,5,8)")}) {
      const Interval fine = emd(all[i], other).enclose(100);
      // A precision below 0 leaves cells open whose doubt is 2^-4 of the mean.
      for (Bits bits = -16; bits <= 4; bits += 4) {
        const Interval coarse = emd(all[i], other).enclose(bits);
        EXPECT_TRUE(encloses(coarse, fine)) << all[i].text() << " " << other.text() << " " << bits;
        EXPECT_LE(coarse.width_magnitude(), -bits - 10) << all[i].text() << " " << other.text();
      }
    }
  }
}

TEST(Emd, TheEndlessCellCountsACrossingInFaintTails) {
  const Advice a = parse_advice("mix(99999:uniform(0,1),1:exponential(20))");
  const Advice b = parse_advice("mix(99999:uniform(0,1),1:weibull(3,22))");
  EXPECT_TRUE(encloses(emd(a, b).enclose(-12), emd(a, b).enclose(100)));
}

TEST(Emd, AFaintAtomFarOutIsNotTakenForRounding) {
  // The rest goes to 1, for 2/e, and the atom adds its own part of the mean.
  const Advice far = parse_advice("points(1,1e230:1e-230)");
  EXPECT_TRUE(encloses(2 / exp(Interval(1, 60)) + 1, emd(exponential(1), far).enclose(100)));
}

TEST(Emd, ManyCrossingsAddUp) {
  // The middles of n cells of uniform(0,n) are a quarter away from it, and their ends a half.
  for (const auto& [offset, distance] :
       {std::pair(q("1/2"), q("1/4")), {1, q("1/2")}, {q("1/3"), q("5/18")}}) {
    std::vector<Rational> times;
    times.reserve(300);
    for (long cell = 0; cell < 300; ++cell) {
      times.push_back(cell + offset);
    }
    const Interval found = emd(Points::equally_likely(times), uniform(0, 300)).enclose(100);
    EXPECT_TRUE(found.contains(distance) && found.is_tight(90)) << offset.str();
  }
}

}  // namespace
}  // namespace consched
