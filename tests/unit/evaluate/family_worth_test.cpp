#include "consched/evaluate/family_worth.hpp"

#include <algorithm>
#include <cmath>

#include "consched/evaluate/consistency.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(FamilyWorth, IsTheWorthOfEachContractTimesTheChanceThatItIsTheLast) {
  const auto curved = [](double length) {
    return std::min(length, 2.0) + std::clamp(length - 2, 0.0, 18.0) / 6;
  };
  const Worth curve({{0, 0}, {2, 2}, {20, 5}});
  const auto expect_sums = [&](const Advice& advice, const auto& survival) {
    for (const int overhead : {0, 1, 50}) {
      double expected = 0;
      for (int octave = -60; octave < 12; ++octave) {
        const double length = std::ldexp(1.5, octave);
        expected += curved(std::max(length - overhead, 0.0)) *
                    (survival(2 * length) - survival(4 * length));
      }
      const Schedule doubling = Geometric::finishing_at(Rational(3));
      EXPECT_NEAR(expected_profit(doubling, advice, curve.of_budget(overhead)).approximate(),
                  expected, 1e-12)
          << advice.text() << " " << overhead;
    }
  };
  expect_sums(exponential(30), [](double t) { return std::exp(-t / 30); });
  expect_sums(uniform(0, 70), [](double t) { return std::max(1 - t / 70, 0.0); });
}

}  // namespace
}  // namespace consched
