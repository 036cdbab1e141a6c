#include "consched/schedule/schedule.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Schedule, CanGoOnUpToTheLargerRoot) {
  // The roots are 2 and 2 for r = 4, 3/2 and 3 for r = 9/2, and 4/3 and 4 for r = 16/3.
  const Rational hair = ldexp(1, -100);
  for (const auto& [r, root] : {std::pair("4", 2), {"9/2", 3}, {"16/3", 4}}) {
    EXPECT_TRUE(can_go_on(1, 1, q(r)));
    EXPECT_TRUE(can_go_on(1, root, q(r)));
    EXPECT_FALSE(can_go_on(1, root + hair, q(r)));
  }
  EXPECT_FALSE(can_go_on(1, 1, 4 - hair));
}

TEST(Schedule, RefusesListsOutsideTheClass) {
  EXPECT_THROW(Schedule({1, 2}, q("3.9")), InputError);
  EXPECT_THROW(Schedule({1, 4}, 4), InputError);
  EXPECT_THROW(Schedule({2, 2}, 8), InputError);
  EXPECT_THROW(Schedule({2, 3, 4}, 4), InputError);
  EXPECT_THROW(Schedule({}, 4), InputError);
}

TEST(Schedule, ContinuesByTheShorterOfDoublingAndTheLimit) {
  // ρ = 11/4 lies between r − 2 and ζ₂, so 4·9/2 − 11 = 7 comes next, and not 8.
  const Schedule schedule({q("3.25"), q("3.75"), 4}, q("9/2"));
  EXPECT_FALSE(schedule.far_ratio());
  const Schedule longer = schedule.listed_past(q("31.5"));
  EXPECT_EQ(longer.lengths(), (std::vector<Rational>{q("3.25"), q("3.75"), 4, 7, q("13.5"), 27}));
  EXPECT_EQ(longer.far_ratio(), 4);
  EXPECT_EQ(schedule.profit(Rational(3)), Radical());
  EXPECT_EQ(schedule.profit(q("31.5")), Radical(q("13.5")));
}

TEST(Schedule, HasTheRobustnessOfAllItsContracts) {
  EXPECT_EQ(Schedule({1}, 8).robustness(), Rational(4));
  EXPECT_EQ(Schedule({1, 5}, 8).robustness(), Rational(6));
  EXPECT_EQ(Schedule({2, 3, 4}, 8).robustness(), q("17/4"));
  EXPECT_EQ(Schedule({q("3.25"), q("3.75"), 4}, q("9/2")).robustness(), q("9/2"));
}

TEST(Schedule, OffersTheContractsOfBothKinds) {
  const Schedule first({1, 3}, 4);
  EXPECT_EQ(first.contracts(Rational(11), Rational(22)).at(0).length, Radical(12));
  EXPECT_EQ(first.next_finish(Rational(10)), Radical(22));
  EXPECT_FALSE(Schedule({1, 3}).next_finish(Rational(4)));
  EXPECT_EQ(first.profit(q("0.5")), Radical());
  EXPECT_EQ(first.profit(Rational(22)), Radical(12));
  EXPECT_EQ(first.profit(Radical(15, q("1/2"))), Radical(6));
  EXPECT_EQ(first.scaled(3).finishes().at(1), 12);
  const Schedule doubling;
  EXPECT_EQ(doubling.profit(q("0.5")), Radical(q("0.25")));
  EXPECT_EQ(doubling.scaled(3).profit(Rational(13)), Radical(6));
}

}  // namespace
}  // namespace consched
