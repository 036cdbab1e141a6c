// A program written against the header of this release. It uses every public name in the ways that
// a later header could break, positional initialisers among them. Never adapt it to a change.

#include <gtest/gtest.h>

#include <consched/consched.hpp>
#include <string>
#include <type_traits>

namespace {

TEST(ReleasedHeader, PlansWithPositionalAndNamedOptions) {
  const consched::Advice advice = consched::Advice::parse("points(3, 5, 7)");
  const consched::Plan best = consched::plan(advice);
  EXPECT_EQ(best.consistency.exact, "12/5");
  EXPECT_EQ(best.optimality_gap.value_or(consched::Number{}).exact, "0");
  EXPECT_LT(best.consistency.value, best.guarantee.value);
  const consched::Schedule& schedule = best.schedule;
  EXPECT_EQ(schedule.phase(5).lower, "1.25");
  EXPECT_EQ(schedule.phase().upper, "1.25");

  const consched::PlanOptions positional{consched::Objective::worst, {}, {}, 12};
  EXPECT_EQ(consched::plan(advice, positional).consistency.exact, "14/5");
  EXPECT_EQ(consched::plan(advice, {.portfolio = 1}).index, 0);
  EXPECT_TRUE(consched::plan(advice, {.tolerance = "0.1"}).worst_within_tolerance.has_value());

  const auto& [planned, ratio, guarantee, gap, index, worst] = best;
  EXPECT_EQ(ratio.exact, consched::consistency(planned, advice).exact);
  EXPECT_TRUE(gap && !index && !worst && !guarantee.lower.empty());
}

TEST(ReleasedHeader, EvaluatesAndMeasures) {
  const auto doubling = consched::Schedule::finishing_at("1");
  const auto advice = consched::v1::Advice::points({3, 5}, {1, 3});
  // The profits are 1 and 2, so the ratios are 3 and 5/2.
  EXPECT_EQ(consched::consistency(doubling, advice, consched::Objective::average, 9).exact, "21/8");
  EXPECT_EQ(consched::distance(advice, consched::Advice::points({5}), 9).exact, "1/2");
  const std::vector<consched::Contract> contracts = doubling.contracts("2", "4", 9);
  ASSERT_EQ(contracts.size(), 2U);
  const auto& [length, finish] = contracts.back();
  const auto& [value, lower, upper, exact] = length;
  EXPECT_TRUE(value == 2 && lower == "2" && upper == "2" && exact == "2" && finish.exact == "4");
}

TEST(ReleasedHeader, ReadsFilesAndThrowsItsErrors) {
  const consched::FileOptions options{
      "lifetime", "machines", {{"ended_by", "provider"}}, {{"--delimiter", ","}}};
  const auto advice = consched::Advice::read(CONSCHED_LOGS "/lifetimes.csv", options);
  EXPECT_EQ(advice.skipped(), 1U);
  EXPECT_EQ(advice.warnings().size(), 1U);
  // (2·636 + 5·86407 + 3·27673)/10 − 636.
  EXPECT_EQ(consched::distance(advice, consched::Advice::parse("points(636)")).exact, "254983/5");

  static_assert(std::is_base_of_v<consched::Error, consched::UndecidedError>);
  static_assert(std::is_base_of_v<std::runtime_error, consched::Error>);
  EXPECT_THROW(consched::Advice::parse("points()"), consched::InputError);
  EXPECT_FALSE(consched::version().empty());
}

}  // namespace
