#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <consched/consched.hpp>
#include <fstream>
#include <type_traits>

namespace {

using consched::Advice;
using consched::InputError;
using consched::Objective;
using consched::Schedule;

static_assert(std::is_base_of_v<consched::Error, InputError>);
static_assert(std::is_base_of_v<consched::Error, consched::UndecidedError>);

std::string exact_text(const std::optional<consched::Number>& number) {
  return number ? number->exact.value_or("not rational") : "absent";
}

TEST(Library, PlansForEachObjective) {
  const Advice advice = Advice::points({0.1, 0.2, 0.3});
  EXPECT_EQ(exact_text(plan(advice).consistency), "16/7");
  EXPECT_EQ(exact_text(plan(advice, {.objective = Objective::average}).consistency), "7/3");
  const consched::Plan worst = plan(advice, {.objective = Objective::worst, .digits = 3});
  EXPECT_EQ(worst.consistency.value, 8.0 / 3);
  EXPECT_EQ(worst.consistency.lower, "2.66");
  EXPECT_EQ(worst.consistency.upper, "2.67");
  EXPECT_EQ(exact_text(worst.optimality_gap), "0");
  EXPECT_EQ(exact_text(worst.worst_within_tolerance), "absent");
}

TEST(Library, ChoosesFromAPortfolio) {
  const consched::Plan found = plan(Advice::parse("normal(500,25)"), {.portfolio = 4});
  EXPECT_EQ(found.index, 1);
  EXPECT_EQ(found.consistency.lower.substr(0, 27), "2.3258461103860496173825066");
  EXPECT_EQ(exact_text(found.consistency), "not rational");
  EXPECT_EQ(exact_text(found.optimality_gap), "absent");
  EXPECT_NEAR(found.guarantee.value, 16 * (std::pow(2, 0.25) - 1), 1e-14);
  EXPECT_NEAR(found.schedule.phase().value, std::pow(2, 0.75), 1e-15);
}

TEST(Library, PlansForATolerance) {
  // Finishing at 90 gives 44/19 within this radius, and finishing at 100 gives 4.
  const consched::Plan found = plan(Advice::points({100}), {.tolerance = "1"});
  const double worst = found.worst_within_tolerance.value_or(consched::Number{}).value;
  EXPECT_GT(worst, found.consistency.value);
  EXPECT_LE(worst, 44.0 / 19);
}

TEST(Library, EvaluatesAScheduleAndADistance) {
  // Finishing at 4: (1·3 + 3·5)/(1·1 + 3·2).
  const Schedule schedule = Schedule::finishing_at("4");
  EXPECT_EQ(exact_text(consistency(schedule, Advice::points({3, 5}, {1, 3}))), "18/7");
  EXPECT_EQ(exact_text(distance(Advice::points({3, 5, 7}), Advice::points({4, 8}))), "4/3");
  EXPECT_EQ(exact_text(distance(Advice::points({1e22}), Advice::points({3e22}))),
            "20000000000000000000000");
}

TEST(Library, ListsTheContractsInAClosedRange) {
  const auto contracts = Schedule::finishing_at("1h").contracts("30m", "2h");
  ASSERT_EQ(contracts.size(), 3U);
  EXPECT_EQ(exact_text(contracts.front().length), "900");
  EXPECT_EQ(exact_text(contracts.back().finish), "7200");
  EXPECT_TRUE(Schedule::finishing_at("1").contracts("5", "7").empty());
}

std::filesystem::path scratch_file() {
  return std::filesystem::temp_directory_path() / ("consched-library-" + std::to_string(getpid()));
}

TEST(Library, ReadsAFile) {
  const auto file = scratch_file();
  std::ofstream(file) << "queue,took\na,3\nb,4\na,5\na,NA\na,7\n";
  const Advice advice = Advice::read(file, {.column = "took", .where = {{"queue", "a"}}});
  std::filesystem::remove(file);
  EXPECT_EQ(advice.skipped(), 1U);
  EXPECT_EQ(exact_text(plan(advice).consistency), "12/5");
}

TEST(Library, SummarisesACensoredLog) {
  const auto file = scratch_file();
  std::ofstream(file) << "took,lost,queue\n2,1,a\n3,0,a\n4,1,a\n6,0,a\n-1,1,a\n9,1,b\n";
  const Advice advice = Advice::read(
      file, {.flags = {{"--event", "lost=1"}, {"--where", "queue!=b"}, {"--missing", "-1"}}});
  std::filesystem::remove(file);
  const consched::Summary read = advice.summary();
  EXPECT_EQ(read.column, "took");
  EXPECT_EQ((std::vector{read.used, read.censored, read.skipped, read.excluded}),
            (std::vector<std::size_t>{4, 2, 1, 1}));
  EXPECT_EQ(exact_text(read.mean), "17/4");
  EXPECT_EQ(exact_text(read.beyond_latest.value_or(consched::Number())), "3/8");
  EXPECT_FALSE(Advice::parse("exponential(60)").summary().latest);
}

TEST(Library, SettlesAnAmbiguousFileWithTheFlagThatTheErrorNames) {
  const auto file = scratch_file();
  std::ofstream(file) << "queue;took\na;1,250\n";
  const auto outcome = [&](const consched::FileOptions& options) {
    try {
      return exact_text(distance(Advice::read(file, options), Advice::points({1})));
    } catch (const InputError& error) {
      return std::string(error.what());
    }
  };
  EXPECT_NE(outcome({}).find("--decimal"), std::string::npos);
  EXPECT_EQ(outcome({.flags = {{"--decimal", "comma"}}}), "1/4");
  EXPECT_EQ(outcome({.flags = {{"--decimal", "point"}}}), "1249");
  EXPECT_EQ(outcome({.flags = {{"--decimal", "comma"}, {"--unit", "min"}}}), "74");
  EXPECT_EQ(outcome({.flags = {{"--decimal", "dot"}}}),
            "--decimal must be point or comma, but is 'dot'");
  EXPECT_EQ(outcome({.flags = {{"--digits", "3"}}}),
            "'--digits' is none of the flags that say how to read a file");
  std::filesystem::remove(file);
}

TEST(Library, PlansAndJudgesSchedulesWithAFirstContract) {
  const Advice advice = Advice::points({12});
  const consched::Plan found = plan(advice, {.first = "1"});
  EXPECT_EQ(exact_text(found.consistency), "3/2");
  EXPECT_EQ(exact_text(found.schedule.robustness()), "4");
  std::string lengths;
  for (const auto& [length, finish] : found.schedule.contracts("0", "60")) {
    lengths += exact_text(length) + " ";
  }
  EXPECT_EQ(lengths, "1 3 8 16 32 ");
  EXPECT_EQ(exact_text(consistency_if_early(found.schedule, advice)), "99/25");
  EXPECT_THROW(found.schedule.phase(), InputError);

  const consched::Plan wide =
      plan(Advice::points({3, 5, 7}),
           {.objective = Objective::worst, .first = "1", .robustness = "5", .gap = "1e-6"});
  EXPECT_EQ(exact_text(wide.consistency), "25/12");
  EXPECT_EQ(wide.guarantee.upper, "inf");

  const Schedule list = Schedule::finite({"1", "3", "8", "20"});
  EXPECT_EQ(exact_text(worst_within(list, Advice::points({13}), "1/2")), "25/11");
  EXPECT_EQ(worst_within(list, advice, "100%").lower, "inf");
  EXPECT_EQ(exact_text(consistency(list, Advice::points({100}))), "5");
  EXPECT_EQ(exact_text(consistency(Schedule::endless({"1", "3"}, "4"), Advice::points({100}))),
            "25/12");
  EXPECT_THROW(Schedule::endless({"1", "4"}, "4"), InputError);
  EXPECT_THROW(plan(advice, {.robustness = "5"}), InputError);
}

TEST(Library, WritesCertificates) {
  const Advice advice = Advice::points({7, 3, 5});
  const std::string start = "consched-certificate 2\n";
  const std::string atoms = "atoms 3\n3 1\n5 1\n7 1\n";
  EXPECT_EQ(plan_certificate(advice),
            start + "schedule phase 5/4\nconsistency expected 12/5\nrobustness 4\n" +
                "optimal expected\n" + atoms + "end\n");
  EXPECT_NE(plan_certificate(advice, {.first = "1"}).find("\nclass 1 4\n"), std::string::npos);
  EXPECT_NE(
      schedule_certificate(Schedule::finite({"1", "2", "4"}), advice, Objective::expected, "1/10")
          .find("\nworst-case 1/10 153/50\n"),
      std::string::npos);
  EXPECT_EQ(distance_certificate(advice, Advice::points({3})),
            start + "distance 2\n" + atoms + "atoms 1\n3 1\nend\n");
  EXPECT_EQ(Advice::points({0.5, 2, 0.5}).plain_times(), "0.5 2\n2\n");
  EXPECT_THROW(plan_certificate(Advice::parse("uniform(1,2)")), InputError);
  EXPECT_THROW(schedule_certificate(Schedule::finishing_at("1"), advice, Objective::worst, "1"),
               InputError);
}

TEST(Library, ThrowsTypedErrors) {
  const Advice advice = Advice::points({3});
  EXPECT_THROW(Advice::parse("points("), InputError);
  EXPECT_THROW(Advice::points({}), InputError);
  EXPECT_THROW(Advice::points({-1}), InputError);
  EXPECT_THROW(Advice::points({NAN}), InputError);
  EXPECT_THROW(Advice::points({INFINITY}), InputError);
  EXPECT_THROW(Advice::points({1, 2}, {1}), InputError);
  EXPECT_THROW(Advice::read("points(3)"), InputError);
  EXPECT_THROW(Schedule::finishing_at("0"), InputError);
  EXPECT_THROW(Schedule::finishing_at("1").contracts("0", "1"), InputError);
  EXPECT_THROW(Schedule::finishing_at("1").phase(1001), InputError);
  EXPECT_THROW(plan(advice, {.portfolio = 0}), InputError);
  EXPECT_THROW(plan(advice, {.tolerance = "-1"}), InputError);
  EXPECT_THROW(plan(Advice::parse("uniform(1,2)"), {.objective = Objective::worst}), InputError);
}

TEST(Library, ScoresOnHeldOutRows) {
  const Advice advice = Advice::points({3, 5e-0, 7, 11, 1.3e1});
  const auto scores = consched::held_out(advice);
  ASSERT_EQ(scores.size(), 1U);
  EXPECT_EQ(scores.front().consistency.exact, "26/9");
  EXPECT_THROW(consched::held_out(advice, {}, 6), InputError);

  const auto compared = consched::held_out(advice, {.tolerance = "auto"});
  for (const consched::HeldOut& other : compared) {
    EXPECT_LE(compared.front().consistency.value, other.consistency.value);
  }
  EXPECT_EQ(plan(advice, {.tolerance = "auto"}).consistency.exact,
            plan(advice, {.tolerance = compared.front().tolerance.exact}).consistency.exact);
}

TEST(Library, ReadsDoublesAsTheirShortestDecimals) {
  const Advice doubles = Advice::points({0.1, 1e22, 5e-324, 1234.5678, 7}, {2.5e-3, 1, 3, 1e40, 0});
  const Advice text = Advice::parse("points(0.1:0.0025, 1e22, 5e-324:3, 1234.5678:1e40)");
  EXPECT_EQ(distance(doubles, text).exact, "0");
}

}  // namespace
