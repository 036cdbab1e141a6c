// A program written against the header of this release. It uses the names that the release added,
// in the ways that a later header could break. Never adapt it to a change.

#include <gtest/gtest.h>

#include <consched/consched.hpp>
#include <string>

namespace {

TEST(SecondHeader, PlansWithAFirstContract) {
  const auto advice = consched::Advice::points({12});
  const consched::PlanOptions options{consched::Objective::expected, {}, {}, 30, "1", "4", "1e-3"};
  const auto& [objective, portfolio, tolerance, digits, first, robustness, gap] = options;
  EXPECT_TRUE(first == "1" && robustness == "4" && gap == "1e-3" && digits == 30);
  // The lengths 1, 3 and 8 end at 12.
  const consched::Plan found = consched::plan(advice, options);
  EXPECT_EQ(found.consistency.exact, "3/2");
  EXPECT_EQ(found.schedule.robustness(5).exact, "4");
  EXPECT_EQ(found.schedule.contracts("0", "12").size(), 3U);
  EXPECT_EQ(consched::consistency_if_early(found.schedule, advice).exact, "99/25");
  EXPECT_THROW(found.schedule.phase(), consched::InputError);
  // This release let a portfolio have a gap, and an exact objective too.
  EXPECT_EQ(consched::plan(advice, {.portfolio = 1, .gap = "0.1"}).consistency.exact, "3");
  EXPECT_EQ(consched::plan(advice, {.objective = consched::Objective::worst, .gap = "0.1"})
                .consistency.exact,
            "2");
}

TEST(SecondHeader, JudgesLists) {
  const auto list = consched::Schedule::finite({"1", "3", "8", "20"});
  EXPECT_EQ(consched::worst_within(list, consched::Advice::points({13}), "1/2", 9).exact, "25/11");
  EXPECT_EQ(consched::consistency(list, consched::Advice::points({0.5})).upper, "inf");
  const auto endless = consched::Schedule::endless({"1", "3"}, "4");
  EXPECT_EQ(consched::consistency(endless, consched::Advice::points({100})).exact, "25/12");
}

TEST(SecondHeader, SummarisesAndHoldsOut) {
  const auto log = consched::Advice::read(CONSCHED_LOGS "/lifetimes.csv",
                                          {.column = "lifetime", .flags = {{"--missing", "-1"}}});
  const auto [column, used, censored, skipped, excluded, earliest, mean, latest, beyond] =
      log.summary(9);
  EXPECT_TRUE(column == "lifetime" && used == 4 && censored == 0 && skipped == 1 && excluded == 0);
  EXPECT_TRUE(earliest.exact == "636" && latest && !beyond && mean.value > 636);
  EXPECT_EQ(consched::Advice::points({3, 5}).after("4").plain_times(), "1\n");

  // The plan for 4 has a contract of 2 done at 6, and the plan for 6 has one of 3/2 done at 4.
  const auto [tolerance, score] = consched::held_out(consched::Advice::points({4, 6}), {}, 2).at(0);
  EXPECT_TRUE(tolerance.exact == "0" && score.exact == "20/7");
  EXPECT_EQ(consched::held_out(log, {.tolerance = "auto"}).size(), 7U);
}

TEST(SecondHeader, WritesCertificatesOfFormat2) {
  const auto advice = consched::Advice::points({3, 5, 7});
  const std::string start = "consched-certificate 2\n";
  EXPECT_TRUE(consched::plan_certificate(advice, {}).starts_with(start + "schedule phase 5/4\n"));
  EXPECT_TRUE(consched::schedule_certificate(consched::Schedule::finishing_at("1"), advice,
                                             consched::Objective::expected, "1/10")
                  .starts_with(start + "schedule phase 1\n"));
  EXPECT_TRUE(consched::distance_certificate(advice, consched::Advice::points({3}))
                  .starts_with(start + "distance 2\n"));
}

}  // namespace
