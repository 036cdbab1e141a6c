// The expected values come from exact fractions and 90-digit arithmetic on the definitions, from
// closed forms, or from working by hand; none comes from this library.

#include "consched/advice/distance/emd.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/input/expression.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "expect.hpp"

namespace consched {
namespace {

Aligned optimum_of(std::string_view text, Objective objective) {
  return discrete_optimum(*parse_advice(text).discrete(), objective);
}

Real worst_of(std::string_view text, std::string_view finish, std::string_view radius) {
  return worst_within(Geometric::finishing_at(q(finish)), parse_advice(text), q(radius)).ratio;
}

Real emd_of(std::string_view a, std::string_view b) {
  return emd(parse_advice(a), parse_advice(b));
}

TEST(KnownAnswers, DiscreteOptima) {
  EXPECT_EQ(optimum_of("points(3,5,7)", Objective::worst), (Aligned{q("5/4"), q("14/5")}));
  EXPECT_EQ(optimum_of("points(3,5,7)", Objective::average), (Aligned{q("5/4"), q("12/5")}));
  EXPECT_EQ(optimum_of("points(3,5,7)", Objective::expected), (Aligned{q("5/4"), q("12/5")}));
  EXPECT_EQ(optimum_of("points(0.1,0.2,0.3)", Objective::worst).consistency, q("8/3"));
  EXPECT_EQ(optimum_of("points(0.1,0.2,0.3)", Objective::average).consistency, q("7/3"));
  EXPECT_EQ(optimum_of("points(0.1,0.2,0.3)", Objective::expected).consistency, q("16/7"));
  EXPECT_EQ(optimum_of("points(3,6,12)", Objective::worst).consistency, 2);
  EXPECT_EQ(optimum_of("points(100,101)", Objective::worst).consistency, q("101/50"));
}

TEST(KnownAnswers, TiesGoToTheLowestPhase) {
  // Phase 1 earns (1/2 + 1/2)/2, and phase 4/3 earns (1/3 + 2/3)/2.
  EXPECT_EQ(optimum_of("points(1,4/3)", Objective::expected).phase, 1);
  EXPECT_EQ(select_from_portfolio(hardest(3), 7).index, 0);
  EXPECT_EQ(best_schedule(hardest(3), q("1e-6")).schedule, Geometric());
}

TEST(KnownAnswers, Portfolios) {
  struct Row {
    const char* advice;
    long size;
    long index;
    const char* consistency;
  };
  for (const auto& [advice, size, index, value] : {
           Row{"points(3,5,7)", 4, 3, "2.5226892457611436290933764286996"},
           Row{"normal(500,25)", 4, 1, "2.3258461103860496173825066354228"},
           Row{"normal(1,10)", 16, 14, "2.7696810789399420533057311054966"},
           Row{"uniform(95,105)", 16, 7, "2.1160242920888948879656480314698"},
           Row{"lognormal(5,0.25)", 4, 0, "2.7311649924723314558107555057611"},
           Row{"exponential(60)", 4, 1, "2.7725614919698328782241057611116"},
           Row{"weibull(3,100)", 4, 1, "2.7422621543593957430378789905508"},
           Row{"gamma(2.5,40)", 4, 2, "2.7723531777515880418441246987956"},
           Row{"pareto(1.5,10)", 16, 11, "2.7216516038445933775173372811692"},
       }) {
    const Selection chosen = select_from_portfolio(parse_advice(advice), size);
    EXPECT_EQ(chosen.index, index) << advice;
    EXPECT_EQ(chosen.gap, 0) << advice;
    EXPECT_TRUE(has_digits(chosen.consistency, value)) << advice;
  }
  EXPECT_TRUE(has_digits(select_from_portfolio(normal(821, q("41.05")), 2).consistency, "2.27809"));
  EXPECT_TRUE(has_digits(select_from_portfolio(normal(821, q("41.05")), 3).consistency, "2.54543"));
}

TEST(KnownAnswers, PortfolioSizes) {
  // One schedule has the bound 4, which is 1.227 above 4 ln 2.
  EXPECT_EQ(least_portfolio_size(q("1.23")), 1);
  EXPECT_EQ(least_portfolio_size(q("1.22")), 2);
  EXPECT_EQ(least_portfolio_size(q("0.1")), 10);
  EXPECT_EQ(least_portfolio_size(q("0.01")), 97);
  EXPECT_EQ(least_portfolio_size(q("0.001")), 962);
}

TEST(KnownAnswers, ContinuousOptima) {
  const Rational gap = q("1e-6");
  const Optimum best = best_schedule(normal(500, 25), gap);
  EXPECT_TRUE(has_digits(consistency(best.schedule, normal(500, 25)), "2.2350726"));
  EXPECT_TRUE(has_digits(best.schedule.finish(8), "459.30"));
  EXPECT_LE(best.gap, gap);
  // Under uniform(0,1) the last finish t < 1 earns t/2 − t²/3, which is largest at t = 3/4.
  EXPECT_EQ(best_schedule(uniform(0, 1), gap).schedule.phase(), q("3/2"));
  EXPECT_EQ(best_schedule(uniform(95, 105), gap).schedule.finish(6), q("95"));
}

TEST(KnownAnswers, NearlyFlatAdviceStillMeetsTheGap) {
  const Rational gap = q("1e-6");
  for (const char* text : {"exponential(60)", "lognormal(0,2)", "pareto(1.001,1)",
                           "mix(1:hardest(1.3),1:exponential(1))"}) {
    EXPECT_LE(best_schedule(parse_advice(text), gap).gap, gap) << text;
  }
  const Optimum robust = best_schedule_within(lognormal(0, 2), q("0.07"), gap);
  EXPECT_LE(robust.gap, gap);
}

TEST(KnownAnswers, WorstCases) {
  EXPECT_EQ(worst_of("points(100)", "90", "1").rational(), q("44/19"));
  EXPECT_EQ(worst_of("points(100)", "100", "1").rational(), q("4"));
  EXPECT_EQ(worst_of("points(3,5,7)", "5", "0.1").rational(), q("588/185"));
  EXPECT_TRUE(has_digits(worst_of("hardest(1)", "1", "1e-5"), "2.78135"));
  EXPECT_TRUE(has_digits(worst_of("hardest(1)", "1.3", "1e-4"), "2.80030"));
  EXPECT_TRUE(has_digits(worst_of("hardest(1)", "1.99", "1e-3"), "2.86008"));
}

TEST(KnownAnswers, TheWorstShiftOfOnePoint) {
  // A tenth of the mass moves by 10, from 100 to just before 90.
  const Shift shift =
      worst_within(Geometric::finishing_at(q("90")), parse_advice("points(100)"), 1).shift;
  EXPECT_EQ(shift.reach, q("1/9"));
  EXPECT_EQ(shift.share_at_reach, q("1/10"));
  EXPECT_EQ(shift.early_cost, 1);
  EXPECT_FALSE(shift.saturated);
}

TEST(KnownAnswers, Distances) {
  constexpr std::string_view one = "1.000000000000000000000000000000";
  EXPECT_EQ(emd_of("points(3,5,7)", "points(4,8)").rational(), q("4/3"));
  // Where one distribution dominates the other, the distance is the difference of the means.
  EXPECT_TRUE(has_digits(emd_of("exponential(1)", "exponential(2)"), one));
  EXPECT_TRUE(has_digits(emd_of("pareto(1.001,1)", "pareto(1.001,2)") / 1001, one));
  // E|Z − 1| is 2/e for the exponential, and the quantiles of these uniforms differ by |4p − 2|.
  EXPECT_TRUE(
      has_digits(emd_of("exponential(1)", "points(1)"), "0.735758882342884643191047540322"));
  EXPECT_TRUE(has_digits(emd_of("uniform(2,4)", "uniform(0,6)"), one));
  // Far from 0, normals with one centre are √(2/π) times the difference of their sigmas apart.
  EXPECT_TRUE(
      has_digits(emd_of("normal(1000,1)", "normal(1000,2)"), "0.797884560802865355879892119868"));
}

TEST(KnownAnswers, ParetoTailsThatCrossFarOut) {
  // They cross at t = 2^1000002, where t^(1−α) = 2^-β. Before that the second lies above, so the
  // distance is the gap in the means plus twice the area between them beyond t.
  const Rational alpha = q("1.000001");
  const Rational beta = q("1.000002");
  const Real beyond = Real(Radical(1, -beta)) * (1 / (alpha - 1) - 1 / (beta - 1));
  const Real expected = 2 * beyond + (2 * beta / (beta - 1) - alpha / (alpha - 1));
  EXPECT_TRUE(has_digits(emd(pareto(alpha, 1), pareto(beta, 2)) / expected,
                         "1.000000000000000000000000000000"));
}

TEST(KnownAnswers, AFiniteSchedule) {
  const Schedule schedule({1, 3, 8, 20, 48});
  EXPECT_EQ(schedule.robustness(), Rational(4));
  EXPECT_EQ(schedule.worst_listed().time, 4);
  const auto value = [&](const char* text, Objective objective) {
    const auto found = consistency(schedule, parse_advice(text), objective);
    return found ? found->rational() : Rational(-1);
  };
  EXPECT_EQ(value("points(12)", Objective::worst), q("3/2"));
  EXPECT_EQ(value("points(0.5,12)", Objective::expected), q("25/16"));
  EXPECT_EQ(value("points(0.5,12)", Objective::average), q("-1"));
  EXPECT_EQ(value("uniform(2,6)", Objective::expected), q("2"));
  EXPECT_EQ(value("uniform(0,1)", Objective::expected), q("-1"));
}

}  // namespace
}  // namespace consched
