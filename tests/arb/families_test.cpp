// The product sums closed forms of survival functions; Arb integrates bare densities.

#include "consched/claims/plain_profit.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "tests/arb/model.hpp"

namespace consched::arb {
namespace {

class ArbFamily : public testing::TestWithParam<std::size_t> {
 protected:
  static const Model& model() { return models()[GetParam()]; }
  static const Advice& advice() { return model().advice(); }
  static const Family& family() { return *advice().components().front().family; }
  /// A time inside the support.
  static Rational near_mean() { return advice().mean().tighten(8).with_bits(8).upper(); }
};

TEST_P(ArbFamily, MeanSurvivalExcessAndDensity) {
  const Rational t = near_mean();
  const auto at_t = [&](const std::function<Interval(const Interval&)>& of) {
    return Real::from_recipe([=](Bits bits) { return of(Interval(t, bits)); });
  };
  const Ball reached = model().mass(t);
  EXPECT_TRUE(matches(advice().mean(), model().mean()));
  EXPECT_TRUE(matches(at_t([](auto& x) { return family().survival(x, x.bits()); }), reached));
  EXPECT_TRUE(matches(no_result_chance(Schedule({t}), advice()), 1 - reached));
  EXPECT_TRUE(
      matches(at_t([](auto& x) { return family().excess(x); }), model().moment(t) - t * reached));
  EXPECT_TRUE(matches(
      at_t([](auto& x) { return exp(family().log_density(Series::variable(log(x), 2))[0]); }),
      exp(model().log_density(ln(t)))));
}

TEST_P(ArbFamily, ExpectedProfit) {
  const Geometric schedule =
      Geometric::finishing_at(GetParam() % 2 == 0 ? Radical(1, fraction(6, 7)) : fraction(7, 5));
  const Ball profit = model().profit(schedule.phase());
  EXPECT_TRUE(matches(expected_profit(schedule, advice()), profit));
  EXPECT_TRUE(matches(summed_profit(schedule, advice()), profit));
}

TEST_P(ArbFamily, ListOfContracts) {
  // The second contract is shorter than the first, and adds nothing.
  const Rational unit = near_mean() / 8;
  const Schedule schedule({3 * unit, unit, 4 * unit});
  const Ball profit =
      3 * unit * model().mass(3 * unit, 8 * unit) + 4 * unit * model().mass(8 * unit);
  EXPECT_TRUE(matches(consistency(schedule, advice(), Objective::expected).value_or(0),
                      model().mean() / profit));
}

TEST_P(ArbFamily, NoPhaseBeatsTheOptimumByMoreThanItsGap) {
  const Optimum best = best_schedule(advice(), fraction(1, 1000000));
  const Radical& phase = best.schedule.phase();
  // The gap is a millionth, so here 60 bits tell as much as 1,000.
  const Interval most = (model().profit(phase, 60) * (1 + best.gap)).interval();
  for (const long thousandths : {700, 800, 900, 980, 999, 1001, 1020, 1100, 1250}) {
    const Interval rival = model().profit(phase * fraction(thousandths, 1000), 60).interval();
    EXPECT_TRUE(most.is_tight(40) && rival.is_tight(40));
    EXPECT_NE(less(most, rival), Truth::yes) << thousandths;
  }
}

INSTANTIATE_TEST_SUITE_P(Every, ArbFamily, testing::Range(std::size_t{0}, models().size()),
                         [](const auto& index) {
                           const std::string text = models()[index.param].advice().text();
                           return text.substr(0, text.find('(')) + std::to_string(index.param);
                         });

TEST(ArbMixture, Consistency) {
  const Model& narrow = model_of("lognormal(0,0.25)");
  const Model& bounded = model_of("hardest(3)");
  const Advice advice =
      mix({{1, narrow.advice()}, {2, bounded.advice()}, {4, Points::equally_likely({5})}});
  const Radical phase(1, fraction(1, 3));
  // At time 5 the last finish is 2^(4/3).
  const Ball profit = narrow.profit(phase) + 2 * bounded.profit(phase) + 4 * ball_of(phase);
  EXPECT_TRUE(matches(consistency(Geometric::finishing_at(phase), advice),
                      (narrow.mean() + 2 * bounded.mean() + 20) / profit));
}

TEST(ArbPareto, ATailTooHeavyToCut) {
  // Doubling the time multiplies ℓ and x alike, so every octave has the ratio of the first.
  const Rational alpha = fraction(1001, 1000);
  const Model octave(pareto(alpha, 1), [=](const Ball& u) { return u * -alpha; }, 1, 2);
  const Rational phase = fraction(13, 10);
  EXPECT_TRUE(matches(consistency(Geometric::finishing_at(phase), octave.advice()),
                      octave.mean() / octave.profit(phase)));
}

}  // namespace
}  // namespace consched::arb
