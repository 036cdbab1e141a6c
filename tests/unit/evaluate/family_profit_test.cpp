#include "consched/evaluate/family_profit.hpp"

#include <cmath>

#include "consched/evaluate/consistency.hpp"
#include "consched/input/expression.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

/// Σ (xᵢ − xᵢ₋₁)·survival(Sᵢ) over the 900 contracts after the list.
double summed_after(const Schedule& schedule, const std::function<double(double)>& survival) {
  double length = schedule.lengths().back().approximate();
  double finish = schedule.finishes().back().approximate();
  double total = 0;
  for (int i = 0; i < 900; ++i) {
    const double next =
        std::min(2 * length, schedule.limit().value_or(0).approximate() * length - finish);
    finish += next;
    total += (next - std::exchange(length, next)) * survival(finish);
  }
  return total;
}

TEST(EndlessConsistency, EnclosesTheUnlistedProfitAtAnyPrecision) {
  const std::vector<std::pair<const char*, std::function<double(double)>>> families{
      {"exponential(50)", [](double t) { return std::exp(-t / 50); }},
      {"weibull(0.2,3)", [](double t) { return std::exp(-std::pow(t / 3, 0.2)); }},
      {"pareto(1.1,30)", [](double t) { return std::min(std::pow(30 / t, 1.1), 1.0); }},
      {"cap(pareto(1.2,3),1e30)",
       [](double t) { return t > 1e30 ? 0 : std::min(std::pow(3 / t, 1.2), 1.0); }},
      {"shift(pareto(1.5,2),40)",
       [](double t) { return t < 42 ? 1 : std::pow(2 / (t - 40), 1.5); }}};
  for (const auto& [text, survival] : families) {
    const FamilyPointer family = parse_advice(text).components().front().family;
    for (const Schedule& schedule :
         {Schedule({1, 3}, 4), Schedule({q("3.25"), q("3.75"), 4}, q("4.5")),
          Schedule({q("3.9"), 4, q("4.05"), q("4.1")}, q("16/3"))}) {
      const double expected = summed_after(schedule, survival);
      for (const Bits bits : {6, 10, 14, 20, 40}) {
        const Interval profit = unlisted_profit(schedule, *family, bits);
        EXPECT_LE(profit.lower().approximate(), expected * (1 + 1e-13)) << text << bits;
        EXPECT_GE(profit.upper().approximate(), expected * (1 - 1e-13)) << text << bits;
        EXPECT_TRUE(bits < 40 || profit.is_tight(24)) << text;
      }
    }
  }
}

TEST(EndlessConsistency, CountsTheContractsAfterTheList) {
  const Schedule schedule({1, 3}, 4);
  const auto value = [&](const char* advice, Objective objective = Objective::expected) {
    return consistency(schedule, parse_advice(advice), objective).value_or(0);
  };
  // The finishes are 1, 4, 10, 22, 46, and the lengths 1, 3, 6, 12, 24.
  EXPECT_EQ(value("points(5,30)").rational(), q("35/15"));
  EXPECT_EQ(value("points(5,30)", Objective::worst).rational(), q("30/12"));
  EXPECT_EQ(value("uniform(10,46)").rational(), q("28/10"));
  EXPECT_EQ(value("points(0.5,5)", Objective::worst).rational(), 0);
  // Far out it doubles, and under so flat a tail every doubling schedule has nearly 4 ln 2.
  EXPECT_TRUE(has_digits(value("pareto(1.000000001,1)"), "2.772589"));
}

TEST(ProfitSum, IsTheSameOnBothSidesOfTheLongestExactSums) {
  const auto expect_sum = [](const Advice& advice, long octaves, const auto& survival) {
    // The finishes up to 3/4 are always reached.
    Rational profit = fraction(3, 8);
    for (Rational finish = fraction(3, 2); finish < ldexp(Rational(1), octaves); finish *= 2) {
      profit += finish / 4 * survival(finish);
    }
    const Real found = advice.mean() / consistency(Geometric::finishing_at(Rational(3)), advice);
    EXPECT_TRUE(found.tighten(100).is_tight(100) && found.tighten(100).contains(profit)) << octaves;
  };
  for (const long octaves : {200, 250, 256, 257, 300}) {
    const Rational end = ldexp(Rational(1), octaves);
    expect_sum(cap(shift(pareto(2, q("1/2")), q("1/2")), end), octaves,
               [](const Rational& t) { return pow(2 * t - 1, -2); });
    expect_sum(cap(pareto(300, q("1.49")), end), octaves,
               [](const Rational& t) { return pow(q("1.49") / t, 300); });
  }
}

}  // namespace
}  // namespace consched
