#include "consched/plan/robust/family_curve.hpp"

#include "tests/unit/coarse.hpp"

namespace consched {
namespace {

/// H(u), over so many octaves that the rest is below 2^-92 for every family here.
Interval fine_area(const Family& family, const Rational& u) {
  Interval sum;
  for (long index = -100; index < (family.about().power_tail ? 200 : 12); ++index) {
    sum += family.excess(Interval(ldexp(1, index), 128)) -
           family.excess(Interval(ldexp(u, index), 128));
  }
  return ldexp(sum, -2);
}

TEST(FamilyCurve, CoarseValuesHoldTheFineOnes) {
  for (const Advice& advice : assorted_families()) {
    const FamilyPointer& family = only_family(advice);
    // The first is summed directly, and the others are read off polynomials.
    for (const Rational& u : {q("11/7"), q("1183/1024"), q("1471/1024"), q("2047/1024")}) {
      const Interval height = fine_profit(advice, u) / u;
      const Interval area = fine_area(*family, u);
      for (const Bits accuracy : {1, 6, 14}) {
        SCOPED_TRACE(advice.text() + " at " + u.str() + " to " + std::to_string(accuracy));
        const CurvePoint coarse = FamilyCurve(family, accuracy).at(u);
        EXPECT_TRUE(encloses(coarse.height, height));
        EXPECT_TRUE(encloses(coarse.area, area));
        EXPECT_LE((coarse.height + coarse.area).width_magnitude(), 4 - accuracy);
      }
    }
  }
}

TEST(FamilyCurve, NoChordIsSteeperThanTheSteepestRise) {
  for (const Advice& advice : assorted_families()) {
    const FamilyCurve curve(only_family(advice), 8);
    const Rational step = q("1/200");
    for (Rational u = 1; u < 2; u += q("1/7")) {
      const Interval chord = (fine_profit(advice, u + step) - fine_profit(advice, u)) /
                             log(Interval(1 + step / u, 64));
      for (const Rational& margin : {Rational(), q("1/10")}) {
        const Interval rise =
            curve.steepest_rise(std::max(u - margin, Rational(1)), u + step + margin);
        EXPECT_NE(less(rise, chord), Truth::yes) << advice.text() << " at " << u.str();
      }
    }
  }
}

}  // namespace
}  // namespace consched
