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
      EXPECT_TRUE(erf_series_tail(point, n).contains(sums.back() - sums[n])) << n;
      for (const unsigned long bits : {14UL, 20UL, 40UL}) {
        EXPECT_TRUE(erf_series_head(&point.raw()->left, n, bits).contains(sums[n])) << n;
      }
    }
  }
}

}  // namespace
}  // namespace consched
