// The worst case within a radius against a transport LP, which GLPK solves in exact arithmetic.

#include <cmath>
#include <vector>

#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "expect.hpp"
#include "transport.hpp"

namespace consched {
namespace {

/// Every whole time up to 256 and both sides of every finish time. All of it is exact in doubles.
std::vector<Destination> destinations(double finish) {
  std::vector<Destination> all;
  for (int octave = -10; octave < 10; ++octave) {
    const double t = std::ldexp(finish, octave);
    all.push_back({t, t / 4});
    all.push_back({t, t / 2});
    for (int whole = static_cast<int>(t) + 1; whole < 2 * t && whole <= 256; ++whole) {
      all.push_back({static_cast<double>(whole), t / 2});
    }
  }
  return all;
}

Points whole_points(Random& random) {
  std::vector<Atom> atoms;
  for (long count = random.between(1, 5); count > 0; --count) {
    atoms.push_back({random.between(1, 100), random.between(1, 9)});
  }
  return Points(atoms);
}

TEST(Transport, TheWorstCaseIsTheOptimumOfTheLp) {
  Random random(3);
  int saturated = 0;
  int delaying = 0;
  for (int round = 0; round < 200; ++round) {
    const Points points = whole_points(random);
    const Rational finish = round % 4 == 0 ? points.latest() : random.between(8, 64);
    const Rational radius = ldexp(random.between(1, 15), random.between(-7, 1));
    const WorstCase worst = worst_within(Geometric::finishing_at(finish), points, radius);
    ASSERT_NEAR(worst.ratio.approximate(),
                transport_optimum(points, destinations(finish.approximate()), radius.approximate()),
                1e-11)
        << points.text() << " finishing at " << finish.str() << " within " << radius.str();
    saturated += worst.shift.saturated ? 1 : 0;
    delaying += !worst.shift.saturated && worst.shift.early_cost < radius ? 1 : 0;
  }
  EXPECT_GE(saturated, 10);
  EXPECT_GE(delaying, 10);
  EXPECT_LE(saturated + delaying, 170);
}

TEST(Transport, NoWholeFinishTimeBeatsThePlanInTheLp) {
  Random random(4);
  for (int round = 0; round < 6; ++round) {
    const Points points = whole_points(random);
    const Rational radius = ldexp(random.between(1, 15), -4);
    const Optimum best = best_schedule_within(points, radius, q("1e-6"));
    EXPECT_LE(best.gap, q("1e-6"));
    const double floor =
        (worst_within(best.schedule, points, radius).ratio / (1 + best.gap)).approximate();
    for (int finish = 32; finish < 64; ++finish) {
      ASSERT_GE(transport_optimum(points, destinations(finish), radius.approximate()),
                floor - 1e-11)
          << points.text();
    }
  }
}

}  // namespace
}  // namespace consched
