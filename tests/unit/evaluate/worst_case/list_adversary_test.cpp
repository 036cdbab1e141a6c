#include "consched/evaluate/worst_case/list_adversary.hpp"

#include "consched/input/expression.hpp"
#include "consched/number/random.hpp"
#include "tests/unit/expect.hpp"
#include "tests/unit/transport.hpp"

namespace consched {
namespace {

template <typename Listed>
Real worst_or_zero(const Listed& schedule, const Advice& advice, const Real& radius) {
  const auto worst = worst_within(schedule, advice, radius);
  return worst ? worst->ratio : 0;
}

/// The transport program to both sides of each finish, each advised time and one far time.
double transported(const Schedule& schedule, const Points& points, double radius,
                   const Rational& far) {
  std::vector<Destination> places;
  const auto add = [&](const Rational& time, const Rational& early) {
    places.push_back(
        {time.approximate(), schedule.profit(time - early).coefficient().approximate()});
  };
  add(far, 0);
  for (const Rational& finish : schedule.finishes()) {
    add(finish, 0);
    add(finish, q("1e-9"));
  }
  for (const Atom& atom : points.atoms()) {
    add(atom.time, 0);
  }
  return transport_optimum(points, places, radius);
}

Points whole_points(Random& random, long latest) {
  std::vector<Atom> atoms;
  for (long left = random.between(1, 4); left > 0; --left) {
    atoms.push_back({random.between(1, latest), random.between(1, 5)});
  }
  return Points(std::move(atoms));
}

TEST(ListAdversary, GivesTheKnownWorstCases) {
  const auto worst = [](std::vector<Rational> lengths, const char* advice, const char* radius) {
    return worst_or_zero(Schedule(std::move(lengths)), parse_advice(advice), q(radius)).rational();
  };
  EXPECT_EQ(worst({1, 3, 8, 20}, "points(13)", "1/2"), q("25/11"));
  EXPECT_EQ(worst({1, 2, 4}, "points(3,5,7)", "1/10"), q("153/50"));
  EXPECT_EQ(worst({10, 30, 60, 120}, "points(110,150)", "2"), q("64/27"));
  EXPECT_EQ(worst({1, 3, 8, 20}, "points(13)", "0"), q("13/8"));
  EXPECT_EQ(worst({1, 3}, "points(13)", "12"), 0);
  EXPECT_EQ(worst({1, 3}, "uniform(2,4)", "2"), 0);
  EXPECT_EQ(worst({5}, "points(3)", "1/10"), 0);
}

TEST(ListAdversary, SolvesTheTransportProgramOfAnyList) {
  Random random(6);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Rational> lengths;
    for (long left = random.between(1, 6); left > 0; --left) {
      lengths.emplace_back(random.between(1, 2 + 5 * std::ssize(lengths)));
    }
    const Schedule schedule(lengths);
    const Points points = whole_points(random, 60);
    const Rational radius = ldexp(Rational(random.between(1, 15)), random.between(-5, 1));
    const double expected = transported(schedule, points, radius.approximate(), ldexp(1, 45));
    const Real worst = worst_or_zero(schedule, points, radius);
    EXPECT_TRUE(worst.rational());
    EXPECT_NEAR(worst.approximate(), expected, 1e-9 * expected) << trial;
  }
}

TEST(ListAdversary, SolvesTheTransportProgramOfAnEndlessSchedule) {
  // The second is slow to start doubling, and the third never does.
  const std::vector<Schedule> schedules{
      Schedule({1, 3, 8}, 4), Schedule({q("3.25"), q("3.75"), 4}, q("4.5")),
      Schedule({1, q("1.5"), q("1.75")}, q("4.5")), Schedule({1, 7}, 8)};
  Random random(7);
  for (std::size_t trial = 0; trial < 120; ++trial) {
    const Schedule& schedule = schedules[trial % schedules.size()];
    const Points points = whole_points(random, 100);
    const Rational radius = ldexp(Rational(random.between(1, 15)), random.between(-3, 2));
    const Schedule listed(schedule.listed_past(ldexp(1, 36)).lengths());
    const double expected = transported(listed, points, radius.approximate(), 1);
    EXPECT_NEAR(worst_or_zero(schedule, points, radius).approximate(), expected, 1e-7 * expected)
        << trial;
  }
}

TEST(ListAdversary, EnclosesTheWorstCaseOfContinuousAdvice) {
  // Under uniform(4,10) the mass within w after 4 moves, for a cost of w²/12 and a loss of w/3. A
  // radius of 1/12 is best spent on that alone.
  const Real known = worst_or_zero(Schedule({1, 3, 8}), parse_advice("uniform(4,10)"), q("1/12"));
  for (const Bits bits : {8, 40, 120}) {
    EXPECT_TRUE(known.enclose(bits).contains((7 - q("1/12")) / (3 - q("1/3"))));
  }
  EXPECT_TRUE(known.enclose(120).is_tight(100));
}

TEST(ListAdversary, HoldsForAnIrrationalRadiusWhereTheRatioIsSteep) {
  // A share η/12 falls back to before the only finish, which leaves next to no profit.
  const Real radius = sqrt(Real(q("143.99")));
  const Interval truth = ((13 - radius) / (1 - radius / 12)).enclose(300);
  const Real worst = worst_or_zero(Schedule({1}), parse_advice("points(13)"), radius);
  for (Bits bits = 30; bits < 70; ++bits) {
    EXPECT_TRUE(worst.enclose(bits).overlaps(truth)) << bits;
  }
}

/// Points within 0.02 of exponential(20), so that their balls nest with its own.
Points near_exponential() {
  const Advice advice = parse_advice("exponential(20)");
  std::vector<Atom> atoms;
  for (Rational time = 0; time < 240; time += q("1/16")) {
    const Real mass = chance_after(advice, time) - chance_after(advice, time + q("1/16"));
    atoms.push_back({time + q("1/32"), floor(ldexp(mass.enclose(64).upper(), 50))});
  }
  return Points(atoms);
}

TEST(ListAdversary, LiesBetweenTheWorstCasesOfNearbyPoints) {
  const Advice advice = parse_advice("exponential(20)");
  const Points points = near_exponential();
  const Rational error = q("0.02");
  const Schedule schedule({1, 4, 15}, 5);
  for (const Real& radius : {Real(1), Real(12), sqrt(Real(2))}) {
    const Real worst = worst_or_zero(schedule, advice, radius);
    const Interval near = radius.enclose(64);
    EXPECT_EQ(less(worst_or_zero(schedule, points, near.lower() - error), worst), Truth::yes);
    EXPECT_EQ(less(worst, worst_or_zero(schedule, points, near.upper() + error)), Truth::yes);
    EXPECT_TRUE(worst.enclose(8).contains(worst.enclose(100).lower()));
    EXPECT_TRUE(worst.enclose(100).is_tight(90));
  }
}

TEST(ListAdversary, StaysTightWhenAFarFinishLuresTheMass) {
  const Points points = near_exponential();
  const Rational error = q("0.02");
  // The ratio stays at the limit for many octaves, so a tiny mass is best delayed that far.
  std::vector<Rational> lengths;
  for (const char* length : {"0.48376", "1.45604", "3.1942", "5.842", "9.932"}) {
    lengths.push_back(q(length) * 10 / 3);
  }
  const Schedule schedule(lengths, q("4.01"));
  const Real worst = worst_or_zero(schedule, parse_advice("exponential(20)"), 6);
  EXPECT_EQ(less(worst_or_zero(schedule, points, 6 - error), worst), Truth::yes);
  EXPECT_EQ(less(worst, worst_or_zero(schedule, points, 6 + error)), Truth::yes);
  EXPECT_TRUE(worst.enclose(100).is_tight(90));
}

}  // namespace
}  // namespace consched
