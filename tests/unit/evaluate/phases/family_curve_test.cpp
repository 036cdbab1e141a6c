#include "consched/evaluate/phases/family_curve.hpp"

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

TEST(FamilyCurve, TheAreasTailsHoldTheTermsLeftOut) {
  for (const char* text : {"uniform(0,7)", "gamma(0.5,8)", "cap(pareto(1.5,1),1e30)"}) {
    const Advice advice = parse_advice(text);
    const Family& family = *only_family(advice);
    const Rational u = q("13/7");
    const auto terms = [&](long first, long last) {
      Interval sum;
      for (long index = first; index <= last; ++index) {
        sum += family.excess(Interval(ldexp(1, index), 128)) -
               family.excess(Interval(ldexp(u, index), 128));
      }
      return sum;
    };
    for (const Bits bits : {12, 20}) {
      const FamilyCurve::Areas areas(family, bits);
      EXPECT_TRUE(encloses(areas.early * (u - 1), terms(-100, areas.first - 1))) << text;
      EXPECT_TRUE(encloses(areas.late, terms(areas.last + 1, 101))) << text;
    }
  }
}

TEST(FamilyCurve, APieceHoldsTheProfitEvenAcrossACorner) {
  for (const Advice& advice : assorted_families()) {
    const FamilyCurve curve(only_family(advice), 12);
    for (const Rational& u : {q("1.24"), q("1.49"), q("1.99")}) {
      const Rational start = floor(4 * u) / 4;
      const Interval x = log(Interval(u / start, 64));
      EXPECT_TRUE(encloses(curve.piece(start, 2).profit(x), fine_profit(advice, u)))
          << advice.text();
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
