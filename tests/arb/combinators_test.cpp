// cap, shift and after. The product conditions through logarithms of closed forms; Arb integrates
// the bare density over the part of the support that is left.

#include "consched/advice/distance/emd.hpp"
#include "consched/claims/plain_profit.hpp"
#include "consched/evaluate/consistency.hpp"
#include "tests/arb/model.hpp"

namespace consched::arb {
namespace {

/// min(Z, limit) + offset on the event Z > from, before division by that event's chance.
struct Window {
  const Model* model;
  Rational from;
  Rational limit;
  Rational offset;

  Ball chance() const { return model->mass(from); }
  Ball mean() const {
    return model->moment(from, limit) + limit * model->mass(limit) + offset * chance();
  }
  /// For a finish at the latest time, and a support that starts above 0.
  Ball profit() const {
    Rational finish = limit + offset;
    Ball sum = finish / 2 * model->mass(limit);
    for (; finish > from + offset; finish /= 2) {
      sum = sum + finish / 4 * model->mass(std::max(finish / 2 - offset, from), finish - offset);
    }
    return sum;
  }
};

TEST(ArbCombinators, EveryFamilyConditionedCappedAndShifted) {
  for (const Model& model : models()) {
    const Rational middle = model.advice().mean().tighten(8).with_bits(8).upper();
    const Window window{&model, middle, middle * fraction(13, 10), middle * fraction(-9, 10)};
    const Advice advice =
        shift(cap(after(model.advice(), middle), middle * fraction(3, 10)), middle / 10);
    const Geometric schedule = Geometric::finishing_at(window.limit + window.offset);
    SCOPED_TRACE(advice.text());
    const Ball chance = window.chance();
    const Ball profit = window.profit() / chance;
    EXPECT_TRUE(matches(advice.mean(), window.mean() / chance));
    EXPECT_TRUE(matches(expected_profit(schedule, advice), profit));
    EXPECT_TRUE(matches(summed_profit(schedule, advice), profit));

    const Family& family = *advice.components().front().family;
    const Rational t = middle / 5;
    const Real density = Real::from_recipe([&](Bits bits) {
      return exp(family.log_density(Series::variable(log(Interval(t, bits)), 2))[0]) / t;
    });
    const Rational unmoved = t - window.offset;
    EXPECT_TRUE(matches(density, exp(model.log_density(ln(unmoved))) / unmoved / chance));
  }
}

TEST(ArbCombinators, AMixtureAfterATime) {
  const Model& light = model_of("weibull(3,100)");
  const Model& heavy = model_of("pareto(3.5,10)");
  const Advice advice = after(
      mix({{2, light.advice()}, {50, heavy.advice()}, {1, Points::equally_likely({90, 200})}}),
      150);
  const Rational from = 150;
  const Ball chance = 2 * light.mass(from) + 50 * heavy.mass(from) + fraction(1, 2);
  const Ball mean = (2 * light.moment(from) + 50 * heavy.moment(from) + 100) / chance - 150;
  EXPECT_TRUE(matches(advice.mean(), mean));
  const Rational atom = 200;
  EXPECT_TRUE(
      matches(chance_after(advice, 50), (2 * light.mass(atom) + 50 * heavy.mass(atom)) / chance));
  // The cap moves everything beyond it, and nothing else.
  const Ball beyond = 2 * (light.moment(atom) - 200 * light.mass(atom)) +
                      50 * (heavy.moment(atom) - 200 * heavy.mass(atom));
  EXPECT_TRUE(matches(emd(advice, cap(advice, 50)), beyond / chance));
}

TEST(ArbCombinators, DeepTails) {
  // Each density is written from the elapsed time on, and is about 1 there.
  const auto expect_mean = [](const Advice& advice, const Rational& from, const Rational& until,
                              const Function& log_density) {
    const Function density = [&](const Ball& x) {
      return exp(log_density(x + from) - log_density(from));
    };
    const Ball mean = integral([&](const Ball& x) { return x * density(x); }, 0, until, -300) /
                      integral(density, 0, until, -300);
    // Beyond `until` each density is below 2^-280.
    EXPECT_TRUE(
        matches(after(advice, from).mean(), mean.give_or_take(ldexp(Rational(1), -260)), 200))
        << advice.text();
  };
  const auto bell = [](const Ball& z) { return z * z / -2; };
  expect_mean(normal(30, 1), 200, 2, [&](const Ball& x) { return bell(x - 30); });
  expect_mean(normal(30, 1), 100030, fraction(1, 400), [&](const Ball& x) { return bell(x - 30); });
  expect_mean(lognormal(0, fraction(1, 100)), 3, fraction(1, 10),
              [&](const Ball& x) { return bell(ln(x) * 100) - ln(x); });
  expect_mean(weibull(3, 1), 2000, fraction(1, 50000),
              [](const Ball& x) { return 2 * ln(x) - x * x * x; });
  expect_mean(gamma_advice(fraction(5, 2), 1), 1000000000, 220,
              [](const Ball& x) { return ln(x) * fraction(3, 2) - x; });
}

}  // namespace
}  // namespace consched::arb
