// The runner itself: a property that is false must fail, shrink, and say how to see it again.

#include <gtest/gtest-spi.h>

#include <set>

#include "consched/claims/reference.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

void every_optimum_is_below_two_and_a_half() {
  const Points points = any_points();
  replay_plan(points, "--objective worst");
  expect(discrete_optimum(points, Objective::worst).consistency < fraction(5, 2), "it is small");
}

TEST(Runner, AFalsePropertyFailsTheTest) {
  EXPECT_FATAL_FAILURE(for_all(1000, [] { expect(false, "all is well"); }), "all is well");
}

TEST(Runner, AFailureShrinksToAShortCommand) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const std::string failure =
        run_property("small", seed, 1000, every_optimum_is_below_two_and_a_half).failure;
    EXPECT_TRUE(failure.starts_with("Seed " + std::to_string(seed))) << failure;
    const std::size_t command = failure.find("consched plan 'points(");
    ASSERT_NE(command, std::string::npos) << failure;
    EXPECT_LE(failure.size() - command, 70) << failure;
  }
}

TEST(Runner, AnExceptionIsAFailure) {
  EXPECT_NE(run_property("throws", 1, 10, [] { fraction(1, pick(0, 0)); }).failure, "");
}

TEST(Runner, ManyDiscardsAreAFailure) {
  EXPECT_NE(run_property("many", 1, 1000, [] { assume(!one_in(10)); }).failure, "");
  const Outcome few = run_property("few", 1, 1000, [] { assume(!one_in(200)); });
  EXPECT_EQ(few.failure, "");
  EXPECT_GT(few.discarded, 0);
}

TEST(Runner, TheSeedFixesTheCases) {
  const auto drawn = [](std::uint64_t seed) {
    std::string all;
    run_property("same", seed, 20, [&] { all += few_points().text(); });
    return all;
  };
  EXPECT_EQ(drawn(7), drawn(7));
  EXPECT_NE(drawn(7), drawn(8));
}

TEST(Runner, ChoicesCoverTheirRangeFromTheFirstCase) {
  std::set<long> seen;
  run_property("range", 1, 1, [&] {
    for (int i = 0; i < 400; ++i) {
      seen.insert(pick_signed(5));
    }
  });
  EXPECT_EQ(seen, (std::set<long>{-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5}));
}

}  // namespace
}  // namespace consched::gen
