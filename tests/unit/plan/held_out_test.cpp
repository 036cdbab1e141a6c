#include "consched/plan/held_out.hpp"

#include <algorithm>

#include "consched/input/expression.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(HeldOut, ScoresEachRowByThePlanForTheOthers) {
  // The plan for 4 has a contract of 2 done at 6, and the plan for 6 has one of 3/2 done at 4.
  const HeldOut scored = held_out(parse_advice("points(4,6)"), {}, 2);
  EXPECT_EQ(scored.trials.at(0).consistency.value_or(Real()).rational(), q("20/7"));
}

TEST(HeldOut, ComparesPlansWithAFirstContractAtAGapOfOnePercent) {
  const Advice advice = parse_advice("points(3500,3620,3580,3710,3450,3900)");
  const auto scores = [&](std::optional<Rational> gap) {
    PlanProblem request{.among = FirstClass{60}, .gap = std::move(gap)};
    std::vector<std::optional<Rational>> found;
    for (const HeldOut::Trial& trial : choose_tolerance(advice, request, 2).trials) {
      found.push_back(trial.consistency.value_or(Real()).rational());
    }
    return found;
  };
  EXPECT_EQ(scores(std::nullopt), scores(q("0.01")));
  EXPECT_NE(scores(std::nullopt), scores(q("0.02")));
}

TEST(HeldOut, IsTheSameForEveryOrderOfTheRows) {
  std::vector<Atom> rows{{4, 1}, {6, 2}, {4, 5}, {6, 7}, {4, 9}};
  const auto score = [&] {
    PointsBuilder log;
    for (const auto& [time, weight] : rows) {
      log.add(time, weight);
    }
    const HeldOut scored = held_out(Points(std::move(log)), {}, 3);
    return scored.trials.at(0).consistency.value_or(Real()).rational();
  };
  const std::optional<Rational> first = score();
  ASSERT_GT(first, 0);
  while (std::ranges::next_permutation(rows, {}, &Atom::weight).found) {
    EXPECT_EQ(score(), first);
  }
}

}  // namespace
}  // namespace consched
