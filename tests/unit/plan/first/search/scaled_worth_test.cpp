#include "consched/plan/first/search/scaled_worth.hpp"

#include "consched/number/outward.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(ScaledWorth, LiesJustAboveTheWorthAlsoOnASteepStep) {
  // No double holds a third, so the step lies between two of them.
  const Rational step = fraction(1, 3);
  const Worth worth({{0, 0}, {step, fraction(1, 7)}, {step + ldexp(1, -70), 2}, {3, 3}});
  const ScaledWorth scaled(worth, 0);
  for (long i = 1; i < 4000; ++i) {
    const Rational length = fraction(i, 999) + ldexp(1, -70);
    const Rational bound = outward::exact(scaled(outward::down(length))) * scaled.unit();
    EXPECT_GE(bound, worth(length)) << i;
    EXPECT_LE(bound, worth(length + ldexp(1, -40)) + ldexp(1, -40)) << i;
  }
}

TEST(Worth, HasLinesAboveItOverAnyRange) {
  const Worth worth({{0, 0}, {2, 0}, {3, 4}, {5, 5}, {6, 9}, {9, 10}});
  for (long low = 0; low < 11; ++low) {
    for (long high = low + 1; high < 12; ++high) {
      for (const auto& [height, slope] : worth.lines_above(low, high, 2)) {
        for (long length = low; length <= high; ++length) {
          EXPECT_GE(height + slope * length, worth(Rational(length))) << low << " " << high;
        }
      }
    }
  }
}

}  // namespace
}  // namespace consched
