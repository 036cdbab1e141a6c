#include "consched/study/study.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "consched/output/markup.hpp"
#include "consched/output/plot/chart.hpp"
#include "consched/report/page.hpp"
#include "consched/report/verdict/verify_report.hpp"
#include "consched/service/profile.hpp"
#include "consched/study/selection.hpp"
#include "tests/reference.hpp"

namespace consched {
namespace {

const Arithmetic& binary32() { return arithmetics().at(0); }
const Arithmetic& binary64() { return arithmetics().at(1); }

Mistakes tried(std::string_view id, const Arithmetic& arithmetic, const Problem& problem) {
  return mistakes_on(*std::ranges::find(all_trials(), id, &Trial::id), arithmetic, problem);
}

bool contains(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

TEST(Arithmetic, RoundsAndStepsLikeTheHardware) {
  EXPECT_EQ(to_native(binary32().nearest(fraction(1, 10))), 0.1F);
  EXPECT_EQ(to_native(binary64().nearest(fraction(1, 3))), 1.0 / 3);
  EXPECT_EQ(to_native(arithmetics().at(2).nearest(fraction(1, 3))), 1.0L / 3);
  EXPECT_EQ(to_native(binary64().nearest(1024, 1)), std::nextafter(1024.0, 2048.0));
  EXPECT_EQ(to_native(binary32().nearest(1024, -2)),
            std::nextafter(std::nextafter(1024.0F, 0.0F), 0.0F));
  EXPECT_EQ(from_native(0.375), fraction(3, 8));
  EXPECT_FALSE(from_native(std::nanl("")));
}

TEST(Trials, CoverEveryClaimWithInputsThatTheTypeHolds) {
  for (const Claim& claim : all_claims()) {
    EXPECT_GT(std::ranges::count(all_trials(), claim.id, &Trial::claim), 0) << claim.id;
  }
  Random random(5);
  for (const Trial& trial : all_trials()) {
    for (int draw = 0; draw < 20; ++draw) {
      const Problem problem = trial.draw(random, binary32(), draw % 2 == 0);
      std::vector<Rational> inputs = problem.times;
      inputs.insert(inputs.end(), problem.weights.begin(), problem.weights.end());
      inputs.insert(inputs.end(), {problem.parameter.value_or(1), problem.size.value_or(1)});
      for (const Rational& input : inputs) {
        EXPECT_EQ(from_native(static_cast<float>(input.approximate())), input) << trial.id;
      }
    }
  }
}

TEST(Mistakes, NoneWhereTheArithmeticIsExact) {
  const Mistakes found = tried("ratio", binary32(), {1, 0, {3}});
  EXPECT_EQ(found.peak_ulps, 0);
  EXPECT_EQ(found.wrong_contracts, 0U);
  EXPECT_FALSE(found.wrong_schedules);
  EXPECT_EQ(found.false_verdicts, 0U);
}

TEST(Mistakes, ALogarithmThatRoundsUpTakesTheNextContract) {
  // The true ratio is 4 − 2^-51 and the computed one half of that: 2^52 − 1/2 units of 2^-51.
  const Mistakes found = tried("ratio", binary64(), {1, 0, {binary64().nearest(1024, -1)}});
  EXPECT_EQ(found.wrong_contracts, 1U);
  EXPECT_NEAR(found.peak_ulps, 0x1p52, 1);
  EXPECT_EQ(found.worst_input, "n = 1; j = 0; time = 1023.9999999999999");
}

TEST(Mistakes, SeveralProcessorsAreComputedToAFewUlps) {
  // Two processors finish at 3 and 3^(3/2), so the time 4 has the contract from 1 to 3.
  const Mistakes found = tried("shared-ratio", binary64(), {.times = {4}, .processors = 2});
  EXPECT_EQ(found.worst_true.substr(0, 1), "2");
  EXPECT_LT(found.peak_ulps, 8);
  EXPECT_EQ(found.wrong_contracts, 0U);
  EXPECT_EQ(found.false_verdicts, 0U);
}

TEST(Mistakes, CancellationGivesAFalseVerdict) {
  // In float 2^(1/n) is 1, so the bound is 0, and a unit in the last place of 4 ln 2 is 2^-22.
  const Mistakes found = tried("bound", binary32(), {1L << 40U});
  EXPECT_EQ(found.worst_computed, "0");
  EXPECT_NEAR(found.peak_ulps, 4 * std::numbers::ln2 * 0x1p22, 1);
  EXPECT_EQ(found.false_verdicts_with_slack, 1U);
  EXPECT_EQ(tried("bound", binary32(), {4}).false_verdicts, 0U);
}

TEST(Mistakes, AWorseChoiceIsWrongButATieIsNot) {
  const Trial& trial = *std::ranges::find(all_trials(), "multi-gaps", &Trial::id);
  const Problem problem{.times = {3, 5, 7, 10}};
  EXPECT_EQ(trial.certify(problem, {.choice = 0}).wrong_choice, true);
  EXPECT_EQ(trial.certify(problem, {.choice = 1}).wrong_choice, false);
  EXPECT_EQ(trial.certify(problem, {.choice = 3}).wrong_choice, false);
}

TEST(Mistakes, AddUpToAPeakAndARootMeanSquare) {
  Mistakes total;
  total.absorb({.cases = 1, .squared_ulps = 1, .peak_ulps = 1, .worst_input = "a"});
  total.absorb({.cases = 1, .squared_ulps = 49, .peak_ulps = 7, .worst_input = "b"});
  total.absorb({.cases = 1, .not_finite = 1, .worst_input = "c", .wrong_contracts = 1});
  EXPECT_EQ(total.worst_input, "b");
  EXPECT_EQ(total.rms_ulps(), 5);
  EXPECT_EQ(total.wrong_contracts, 1U);
}

TEST(Peak, EnclosesTheClosedFormForDoubling) {
  // Doubling does worst when the support ends at a finish time: the ratio is then 4/1.05.
  const Interval peak = peak_consistency(
      [](const Rational& t) { return uniform(t * fraction(19, 20), t * fraction(21, 20)); }, 1,
      fraction(1, 100000));
  EXPECT_TRUE(peak.contains(fraction(80, 21)));
  EXPECT_TRUE(peak.is_tight(15));
}

TEST(Findings, FollowTheData) {
  Experiments experiments = run_experiments(Effort::quick, 1);
  const auto outcome = [&](std::string_view id) {
    const std::vector<Finding> findings = findings_of(experiments);
    return std::ranges::find(findings, id, &Finding::id)->reproduced;
  };
  Interval& peak = experiments.normal_peaks.back();
  EXPECT_EQ(outcome("normal-value"), Truth::no);
  peak = Interval(fraction(2512, 1000), 64);
  EXPECT_EQ(outcome("normal-value"), Truth::yes);
  peak = hull(peak, Interval(fraction(5, 2), 64));
  EXPECT_EQ(outcome("normal-value"), Truth::undecided);

  EXPECT_EQ(outcome("multiple-bound"), Truth::yes);
  experiments.sets_above_bound = 1;
  EXPECT_EQ(outcome("multiple-bound"), Truth::no);

  EXPECT_EQ(outcome("uniform-swing"), Truth::yes);
  std::swap(experiments.figures.at(0).curves, experiments.figures.at(5).curves);
  EXPECT_EQ(outcome("uniform-swing"), Truth::no);
  EXPECT_EQ(outcome("normal-horizon"), Truth::no);
}

Points many_samples() {
  Random random(3);
  PointsBuilder rows;
  for (int i = 0; i < 2500; ++i) {
    rows.add(Decimal{static_cast<std::uint64_t>(random.between(900, 1300) * (1 + i % 2 * 3)), -1});
  }
  return Points(std::move(rows));
}

Rational exactly(double value) { return from_native(value).value_or(0); }

TEST(PlanProfile, DrawsTheRatiosOfThousandsOfRows) {
  const Points points = many_samples();
  const Geometric schedule = Geometric::finishing_at(Rational(90));
  for (const Objective objective : {Objective::expected, Objective::worst, Objective::average}) {
    const PhaseProfile profile = plan_profile(points, schedule, {.objective = objective}).phases;
    for (const std::size_t i : {0U, 100U, 300U, 450U}) {
      const PlotPoint& point = profile.consistency.at(i);
      const Geometric other = Geometric::finishing_at(exactly(point.x));
      EXPECT_NEAR(point.y, Real(plain_consistency(other, points, objective)).approximate(), 1e-9);
    }
  }
  const PhaseProfile robust = plan_profile(points, schedule, {.tolerance = Radius{2}}).phases;
  EXPECT_EQ(robust.chosen.x, 90.0 / 64);
  EXPECT_NEAR(robust.chosen.y, plain_worst_within(fraction(90, 64), points, 2).approximate(), 2e-3);
}

TEST(PlanProfile, FollowsASteepRiseClosely) {
  // A schedule that finishes at 100 has ratio 2.02, and one that finishes at 102 has 101/25.5.
  const PhaseProfile profile = plan_profile(uniform(100, 102), {}, {}).phases;
  const auto [least, most] = std::ranges::minmax(profile.consistency, {}, &PlotPoint::y);
  EXPECT_NEAR(least.y, 2.02, 0.01);
  EXPECT_NEAR(most.y, 101 / 25.5, 0.01);
  EXPECT_GT(std::ranges::count_if(profile.consistency,
                                  [&](const PlotPoint& point) {
                                    return point.x > 100.0 / 64 && point.x < 102.0 / 64;
                                  }),
            20);
}

TEST(PlanProfile, ATimeOnAFinishFallsAfterIt) {
  const Rational time = fraction(1, 10);
  const Advice advice = mix({{1, Points({{time}})}, {3, uniform(time, 2 * time)}});
  const AdviceProfile profile = plan_profile(advice, Geometric::finishing_at(time), {}).advice;
  const auto bin = static_cast<std::size_t>(std::lround((-4 - profile.start) / profile.bin_width));
  EXPECT_NEAR(profile.survival.at(bin), 1, 1e-9);
  EXPECT_NEAR(profile.survival.at(bin + 1), 0.75 * (2 - std::exp2(profile.bin_width)), 1e-9);
}

TEST(Markup, TypesetsAndEscapes) {
  EXPECT_EQ(typeset_html("mu_D < 2^(2 - 1/k) & beta"),
            "μ<sub>D</sub> &lt; 2<sup>2 − 1/k</sup> &amp; beta");
  EXPECT_EQ(typeset_gnuplot("SEL_16 {@}"), R"(SEL_{16} \{\@\})");
}

TEST(Chart, KeepsLabelsAsText) {
  const Chart chart{
      "it's `echo 6`7 <b>", {"x\nquit"}, {"y"}, {{"a", Mark::line, 0, {{1, 1}, {2, 3}}}}};
  const std::string svg = draw_charts({chart}, wide_canvas, "</title>&");
  EXPECT_TRUE(contains(svg, "it's `echo 6`7 &lt;b"));
  EXPECT_TRUE(contains(svg, "x quit"));
  EXPECT_TRUE(contains(svg, "<title>&lt;/title&gt;&amp;</title>"));
}

TEST(JUnit, KeepsAMessageAsText) {
  const Claim& claim = find_claim("multi-bound");
  Verification verification =
      verify_instance(claim, {.advice = Points::equally_likely({100, 101}), .within = Rational()});
  Checked failure = verification.claims.front().closest;
  failure.verdict.failed = "\"/><x>&\x01";
  verification.claims.front().failure = failure;
  const std::string xml = verification_junit(verification, 10);
  EXPECT_TRUE(contains(xml, R"(message="not tight: &quot;/&gt;&lt;x&gt;&amp; ">)"));
  EXPECT_FALSE(contains(xml, "<x>"));
  EXPECT_TRUE(contains(xml, "instance\n"));
}

TEST(Csv, KeepsASeriesNameInOneField) {
  Figure figure;
  for (const char* name : {"plain", "a,b", "5\" disk", "two\nlines"}) {
    figure.curves.push_back({.name = name, .samples = {{1, Interval(2, 8)}}});
  }
  EXPECT_EQ(figure_csv(figure),
            "series,x,lower,upper\nplain,1,2,2\n\"a,b\",1,2,2\n\"5\"\" disk\",1,2,2\n"
            "\"two\nlines\",1,2,2\n");
}

TEST(Page, ShowsAViolationAndAnOpenQuestion) {
  const Claim& claim = find_claim("multi-bound");
  Study study;
  // The margin for these is far above what `within` allows.
  study.verification =
      verify_instance(claim, {.advice = Points::equally_likely({100, 101}), .within = Rational()});
  const std::string loose = report_page(study, {}, std::nullopt, "consched");
  EXPECT_TRUE(contains(loose, "1 of 1 claims hold") && contains(loose, "not tight</span>"));

  Claim broken = claim;
  broken.steps = [](const Instance&) {
    return std::vector<Comparison>{{"", 1, Relation::less, 0}};
  };
  study.verification = verify_instance(broken, {.advice = Points::equally_likely({100, 101})});
  const std::string violated = report_page(study, {}, std::vector<Proof>(), "consched");
  EXPECT_TRUE(contains(violated, "0 of 1 claims hold"));
  EXPECT_TRUE(contains(violated, " violated</span>"));
  EXPECT_TRUE(contains(violated, "consched verify multi-bound --instance"));
  EXPECT_TRUE(contains(violated, " not proved</span>"));

  study.verification.claims.front().holds = Truth::undecided;
  const std::string open = report_page(study, {}, std::nullopt, "consched");
  EXPECT_TRUE(contains(open, " undecided</span>"));
  EXPECT_FALSE(contains(open, " holds</span>"));
}

}  // namespace
}  // namespace consched
