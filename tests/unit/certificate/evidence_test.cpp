#include "consched/certificate/evidence.hpp"

#include <gtest/gtest.h>

#include <string>

namespace consched {
namespace {

std::string evidence_words(Schedule schedule, const Points& points, const Rational& radius,
                           const std::optional<Rational>& worst) {
  const Evidence evidence = evidence_against(schedule, points, radius, worst);
  std::string words = "price " + evidence.price.str() + ", drift " + evidence.drift.str();
  for (const auto& [time, goal, weight] : evidence.moves) {
    words += ", " + weight.str() + " from " + time.str() + " to " + goal.str();
  }
  return words;
}

TEST(Evidence, TheRadiusRunsOutOnAnEarlyMove) {
  // Going from 100 to just before 90 loses 45/2 of profit: (44/19 · 45/2 − 10)/10 a unit.
  EXPECT_EQ(evidence_words(Geometric::finishing_at(Rational(90)), Points::equally_likely({100}), 1,
                           fraction(44, 19)),
            "price 80/19, drift 0, 9/10 from 100 to 100, 1/10 from 100 to 90");
}

TEST(Evidence, ADelayIsWorthItsLength) {
  EXPECT_EQ(evidence_words(Geometric::finishing_at(Rational(1)), Points::equally_likely({7}),
                           fraction(1, 4), fraction(29, 8)),
            "price 1, drift 0, 3/4 from 7 to 7, 1/4 from 7 to 8");
}

TEST(Evidence, AtTheRatio4EachTimeTakesItsNearerFinish) {
  EXPECT_EQ(
      evidence_words(Geometric::finishing_at(Rational(1)), Points::equally_likely({5, 7}), 9, 4),
      "price 0, drift 0, 1 from 5 to 4, 1 from 7 to 8");
}

TEST(Evidence, AFarFinishCanBeatANearOne) {
  // Just before the finish 12 the profit is still 10. Just before 11 it is 1.
  const Schedule schedule({1, 10, 1});
  EXPECT_EQ(evidence_words(schedule, Points::equally_likely({13}), 1, fraction(24, 11)),
            "price 97/11, drift 0, 1/2 from 13 to 13, 1/2 from 13 to 11");
}

TEST(Evidence, AMoveMaySkipFinishesThatPayOnlyBeyondThem) {
  // Just before the finishes 13, 12 and 11 the profit is 10, 10 and 1.
  EXPECT_EQ(
      evidence_words(Schedule({1, 10, 1, 1}), Points::equally_likely({14}), 1, fraction(13, 7)),
      "price 32/7, drift 0, 2/3 from 14 to 14, 1/3 from 14 to 11");
}

TEST(Evidence, PastTheEndOfAListTheRadiusDrifts) {
  EXPECT_EQ(evidence_words(Schedule({1, 2}), Points::equally_likely({3}), fraction(1, 10),
                           fraction(31, 10)),
            "price 1, drift 1/10, 1 from 3 to 3");
}

TEST(Evidence, AnUnboundedCaseStarvesEveryTime) {
  EXPECT_EQ(evidence_words(Schedule({2, 4}), Points::equally_likely({1, 3}), 1, std::nullopt),
            "price 0, drift 0, 1 from 1 to 1, 1 from 3 to 2");
}

}  // namespace
}  // namespace consched
