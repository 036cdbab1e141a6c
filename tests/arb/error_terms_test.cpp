// The remainders and roundings of the special functions, each where it decides the result: the
// argument has many bits, so that rounding hides nothing, and few are asked for.

#include <acb_hypgeom.h>

#include "consched/number/random.hpp"
#include "consched/number/special/erf_series.hpp"
#include "consched/number/special/erfc.hpp"
#include "consched/number/special/incomplete_gamma.hpp"
#include "tests/arb/ball.hpp"

namespace consched::arb {
namespace {

Ball upper_gamma(const Rational& shape, const Rational& x) {
  Ball result;
  acb_hypgeom_gamma_upper(result.raw(), Ball(shape).raw(), Ball(x).raw(), 1, 400);
  return result;
}

bool holds(const Interval& ours, const Ball& truth) {
  return truth.interval().is_tight(100) && ours.overlaps(truth.interval());
}

Interval between(const Rational& low, const Rational& high, Bits bits) {
  return hull(Interval(low, bits), Interval(high, bits));
}

TEST(ArbErrorTerms, OneEvaluationCoversANarrowInterval) {
  Random random(3);
  for (int i = 0; i < 400; ++i) {
    const Rational low = fraction(random.between(1, 3000), 512);
    const Rational high = low + ldexp(random.between(1, 7), -random.between(17, 44));
    const Bits bits = i % 2 == 0 ? 32 : 64;
    const Interval x = between(low, high, bits);
    for (const Rational& end : {x.lower(), x.upper()}) {
      SCOPED_TRACE(low.str() + " to " + high.str());
      EXPECT_TRUE(holds(exp(x), exp(Ball(end))));
      EXPECT_TRUE(holds(exp2(-x), exp(ln(2) * -end)));
      EXPECT_TRUE(end == 1 || holds(log(x), ln(end)));
      EXPECT_TRUE(holds(erfc(x, 80), call(acb_hypgeom_erfc, Ball(end))));
      EXPECT_TRUE(holds(UpperGamma(fraction(5, 2))(x, 80), upper_gamma(fraction(5, 2), end)));
    }
  }
}

TEST(ArbErrorTerms, ANarrowIntervalWhereTheValueIsFinerOrCoarserThanItsArgument) {
  for (long step = 1; step < 200; ++step) {
    // Near 1 the logarithm's last bit is far below its bend.
    const Rational high = 1 + ldexp(step, -26);
    EXPECT_TRUE(holds(log(between(1, high, 32)), ln(high))) << step;
    // Near 0 erfc falls by less than its last bit.
    const Rational end = ldexp(step, -12) + ldexp(1, -34);
    EXPECT_TRUE(
        holds(erfc(between(ldexp(step, -12), end, 32), 80), call(acb_hypgeom_erfc, Ball(end))))
        << step;
  }
}

TEST(ArbErrorTerms, TheSeriesOfErf) {
  for (long sixteenths = 16; sixteenths < 160; sixteenths += 3) {
    const Rational x = fraction(sixteenths, 16);
    const Ball tail = call(acb_hypgeom_erfc, Ball(x));
    const Interval point(x, 200);
    for (Bits accuracy = 2; accuracy < 90; accuracy += 3) {
      SCOPED_TRACE(x.str() + " to " + std::to_string(accuracy));
      EXPECT_TRUE(holds(erf_by_series(point, accuracy), 1 - tail));
      EXPECT_TRUE(holds(erfc_by_asymptotics(point, accuracy), tail));
      EXPECT_TRUE(holds(erfc(point, accuracy), tail));
      EXPECT_TRUE(holds(gaussian(point, accuracy), exp(Ball(-x * x))));
    }
  }
}

TEST(ArbErrorTerms, TheSeriesAndTailsOfTheIncompleteGammaFunction) {
  for (const Rational& shape :
       {fraction(1, 50), fraction(7, 3), Rational(40), fraction(601, 3), Rational(5000)}) {
    const UpperGamma function(shape);
    const Rational spread = sqrt(Interval(shape + 1, 8)).lower();
    for (long step = -24; step <= 40; ++step) {
      const Rational x = Interval(shape + spread * fraction(step, 3), 16).lower();
      if (x.sign() <= 0) {
        continue;
      }
      const Ball truth = upper_gamma(shape, x);
      for (const long accuracy : {2, 9, 20, 45}) {
        const Interval ours = function(Interval(x, 200), accuracy);
        EXPECT_TRUE(holds(ours, truth) && ours.width_magnitude() <= 1 - accuracy)
            << shape.str() << ", " << x.str() << " to " << accuracy;
      }
    }
  }
}

// Far from the mode the series is multiplied by more than 1, and so is its rest.
TEST(ArbErrorTerms, TheSeriesFromTheModeReachesItsAccuracyFarFromIt) {
  const Rational shape = 20000;
  const UpperGamma function(shape);
  for (const long x : {23500, 24000, 24500}) {
    const Ball truth = upper_gamma(shape, x);
    for (long accuracy = 800; accuracy < 804; ++accuracy) {
      const Interval ours = function(Interval(x, 1000), accuracy);
      EXPECT_TRUE(holds(ours, truth)) << x << " to " << accuracy;
      EXPECT_LE(ours.width_magnitude(), 1 - accuracy) << x;
    }
  }
}

TEST(ArbErrorTerms, TheAsymptoticSeriesOfMillsRatio) {
  for (const Rational& a : {fraction(1, 2), fraction(7, 3), Rational(30), fraction(601, 2)}) {
    for (Rational x = a + 1; x < 4 * a + 20; x *= fraction(9, 8)) {
      const Ball truth = upper_gamma(a, x) * exp(call(acb_lgamma, Ball(a)) + x - ln(x) * (a - 1));
      for (long accuracy = -1; accuracy < 30; accuracy += 2) {
        EXPECT_TRUE(holds(mills_by_asymptotics(a, Interval(x, 90), accuracy), truth))
            << a.str() << ", " << x.str() << " to " << accuracy;
      }
    }
  }
}

TEST(ArbErrorTerms, TheLogarithmOfAGammaTail) {
  for (const Rational& shape : {fraction(1, 50), fraction(1, 2), fraction(7, 3), Rational(300)}) {
    const UpperGamma function(shape);
    for (Rational x = shape + 1; x < 100000; x *= fraction(3, 2)) {
      for (const Bits bits : {24, 64, 150}) {
        const Interval ours = function.logarithm(Interval(x, bits));
        EXPECT_TRUE(holds(ours, ln(upper_gamma(shape, x))) && ours.is_tight(bits - 16))
            << shape.str() << ", " << x.str() << " at " << bits;
      }
    }
  }
}

TEST(ArbErrorTerms, LogGammaIsRoundedOutward) {
  for (long sevenths = 1; sevenths < 60; sevenths += 2) {
    const Rational a = fraction(sevenths, 8);
    for (Bits bits = 10; bits < 30; ++bits) {
      EXPECT_TRUE(holds(log_gamma(a).enclose(bits), call(acb_lgamma, Ball(a)))) << a.str();
    }
  }
}

}  // namespace
}  // namespace consched::arb
