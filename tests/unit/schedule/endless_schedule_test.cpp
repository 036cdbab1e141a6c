#include "consched/schedule/any_schedule.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(EndlessSchedule, CanGoOnUpToTheLargerRoot) {
  // The roots are 2 and 2 for r = 4, 3/2 and 3 for r = 9/2, and 4/3 and 4 for r = 16/3.
  const Rational hair = ldexp(1, -100);
  for (const auto& [r, root] : {std::pair("4", 2), {"9/2", 3}, {"16/3", 4}}) {
    EXPECT_TRUE(can_go_on(1, 1, q(r)));
    EXPECT_TRUE(can_go_on(1, root, q(r)));
    EXPECT_FALSE(can_go_on(1, root + hair, q(r)));
  }
  EXPECT_FALSE(can_go_on(1, 1, 4 - hair));
}

TEST(EndlessSchedule, RefusesListsOutsideTheClass) {
  EXPECT_THROW(EndlessSchedule({1, 2}, q("3.9")), InputError);
  EXPECT_THROW(EndlessSchedule({1, 4}, 4), InputError);
  EXPECT_THROW(EndlessSchedule({2, 2}, 8), InputError);
  EXPECT_THROW(EndlessSchedule({2, 3, 4}, 4), InputError);
  EXPECT_THROW(EndlessSchedule({}, 4), InputError);
}

TEST(EndlessSchedule, ContinuesByTheShorterOfDoublingAndTheLimit) {
  // ρ = 11/4 lies between r − 2 and ζ₂, so 4·9/2 − 11 = 7 comes next, and not 8.
  const EndlessSchedule schedule({q("3.25"), q("3.75"), 4}, q("9/2"));
  EXPECT_FALSE(schedule.doubles_from_here());
  const EndlessSchedule longer = schedule.listed_past(q("31.5"));
  EXPECT_EQ(longer.listed().lengths(),
            (std::vector<Rational>{q("3.25"), q("3.75"), 4, 7, q("13.5"), 27}));
  EXPECT_TRUE(longer.doubles_from_here());
  EXPECT_EQ(schedule.profit(3), 0);
  EXPECT_EQ(schedule.profit(q("31.5")), q("13.5"));
}

TEST(EndlessSchedule, HasTheRobustnessOfAllItsContracts) {
  EXPECT_EQ(EndlessSchedule({1}, 8).acceleration_ratio(), 4);
  EXPECT_EQ(EndlessSchedule({1, 5}, 8).acceleration_ratio(), 6);
  EXPECT_EQ(EndlessSchedule({2, 3, 4}, 8).acceleration_ratio(), q("17/4"));
  EXPECT_EQ(EndlessSchedule({q("3.25"), q("3.75"), 4}, q("9/2")).acceleration_ratio(), q("9/2"));
}

TEST(AnySchedule, OffersTheContractsOfBothKinds) {
  const AnySchedule first = EndlessSchedule({1, 3}, 4);
  EXPECT_EQ(first.length(3), Radical(12));
  EXPECT_EQ(first.finish(3), Radical(22));
  EXPECT_EQ(first.last_finished(q("0.5")), -1);
  EXPECT_EQ(first.profit(q("0.5")), Radical());
  EXPECT_EQ(first.profit(Rational(22)), Radical(12));
  EXPECT_EQ(first.profit(Radical(15, q("1/2"))), Radical(6));
  EXPECT_EQ(first.scaled(3).finish(1), Radical(12));
  const AnySchedule doubling;
  EXPECT_EQ(doubling.profit(q("0.5")), Radical(q("0.25")));
  EXPECT_EQ(doubling.scaled(3).profit(Rational(13)), Radical(6));
}

}  // namespace
}  // namespace consched
