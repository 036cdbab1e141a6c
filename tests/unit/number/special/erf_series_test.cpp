#include "consched/number/special/erf_series.hpp"

#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Erfc, BothPartsOfTheSeriesHoldTheirExactSums) {
  for (const Rational& x_squared : {q("1"), q("1234567/1048576"), q("11/4"), q("9")}) {
    // Sums of the first terms. Those after the last are below 2^-200 of any that is tested.
    std::vector<Rational> sums{0};
    Rational term = 1;
    for (long k = 0; k < 160; ++k) {
      sums.push_back(sums.back() + term);
      term *= 2 * x_squared / (2 * k + 3);
    }
    const Interval point(x_squared, 64);
    for (unsigned long n = 18; n < 48; ++n) {
      // With few bits the rounding decides, and with many the terms left out.
      for (const unsigned long bits : {14UL, 20UL, 40UL, 300UL}) {
        EXPECT_TRUE(erf_series(point, n, bits).contains(sums.back())) << n << " " << bits;
      }
    }
  }
}

TEST(Erfc, TheAsymptoticSumHoldsWhereItsTermsFallBelowTheRounding) {
  for (const long x : {40, 1001, 77777, 3000001}) {
    // The value lies between any two partial sums in a row.
    Rational sum;
    Rational term = 1;
    for (long k = 0; k < 60; ++k) {
      sum += term;
      term *= fraction(-(2 * k + 1), 2 * x * x);
    }
    for (Bits accuracy = 1; accuracy < 120; ++accuracy) {
      const Interval ours = erfc_series(Interval(x, 64), accuracy, 200);
      EXPECT_TRUE(ours.contains(sum) && ours.contains(sum + term)) << x << " " << accuracy;
    }
  }
}

}  // namespace
}  // namespace consched
