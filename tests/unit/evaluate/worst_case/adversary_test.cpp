#include "consched/evaluate/worst_case/adversary.hpp"

#include "consched/evaluate/phases/phase_range.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/number/random.hpp"
#include "tests/reference.hpp"
#include "tests/unit/coarse.hpp"

namespace consched {
namespace {

/// Holds the brackets after a few steps, and both floors on wide cells, against `worst`.
void expect_bounds_hold(const Advice& advice, const Rational& radius,
                        const std::function<Interval(const Rational& phase)>& worst,
                        const Growth& growth = {}) {
  constexpr std::size_t grid = 32;
  const auto phase = [&](std::size_t step) {
    return 1 + ldexp(fraction(step, grid), span_octave(growth));
  };
  std::vector<Interval> fine;
  for (std::size_t step = 0; step <= grid; ++step) {
    fine.push_back(worst(phase(step)));
  }
  const Adversary adversary(advice, radius, 16, growth);
  for (const long steps : {1, 3, 6, 12}) {
    std::vector<Adversary::Bracket> brackets;
    for (std::size_t step = 0; step <= grid; ++step) {
      brackets.push_back(adversary.bracket(phase(step), steps));
      EXPECT_TRUE(brackets.back().ratio.overlaps(fine[step])) << steps << " steps at " << step;
    }
    for (const std::size_t width : {1UL, 2UL, 8UL}) {
      for (std::size_t first = 0, last = width; last <= grid; first += width, last += width) {
        const Interval floor =
            max(adversary.floor_between(phase(first), brackets[first].move, phase(last),
                                        brackets[last].move),
                adversary.floor_after(phase(first), brackets[first], phase(last)))
                .lower_end();
        for (std::size_t step = first; step <= last; ++step) {
          EXPECT_NE(less(fine[step], floor), Truth::yes) << steps << " steps at " << step;
        }
      }
    }
  }
}

TEST(Adversary, BoundsHoldAgainstTheKnapsack) {
  for (const char* text :
       {"points(3)", "points(3,5,7)", "points(10:4,11,13:2,17,19.5)",
        "points(1:60,1.1:50,1.2:42,1.3:36,1.4:31,1.5:27,1.6:24,1.75:28,1.9:22)"}) {
    const Advice advice = parse_advice(text);
    for (const Rational& radius : {q("1/1000"), q("1/30"), q("1/4")}) {
      SCOPED_TRACE(text + (" within " + radius.str()));
      expect_bounds_hold(advice, radius, [&](const Rational& phase) {
        return Interval(plain_worst_within(phase_of(phase), *advice.points(), radius), 64);
      });
    }
  }
}

TEST(Adversary, BoundsHoldAgainstTheKnapsackOnDrawnTimes) {
  Random random(1);
  for (int trial = 0; trial < 150; ++trial) {
    std::vector<Atom> atoms;
    for (long left = random.between(1, 12); left > 0; --left) {
      atoms.push_back({fraction(random.between(64, 127), 64), random.between(1, 30)});
    }
    const Points points(std::move(atoms));
    const Rational radius = ldexp(Rational(random.between(8, 15)), -random.between(6, 13));
    SCOPED_TRACE(points.text() + " within " + radius.str());
    expect_bounds_hold(points, radius, [&](const Rational& phase) {
      return Interval(plain_worst_within(phase_of(phase), points, radius), 64);
    });
  }
}

TEST(Adversary, BoundsHoldAgainstTheExactAdversaryOnAnyPlatform) {
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const Growth growth(Platform{random.between(1, 9), random.between(1, 4)});
    std::vector<Atom> atoms;
    for (long left = random.between(1, 12); left > 0; --left) {
      atoms.push_back({fraction(random.between(64, 127), 64), random.between(1, 30)});
    }
    const Points points(std::move(atoms));
    const Rational radius = ldexp(Rational(random.between(8, 15)), -random.between(8, 15));
    SCOPED_TRACE(points.text() + " within " + radius.str() + ", base " + growth.base().str());
    const auto worst = [&](const Rational& phase) {
      return worst_within(Geometric::finishing_at(phase, growth), points, radius).ratio.enclose(64);
    };
    expect_bounds_hold(points, radius, worst, growth);
  }
}

// Every time lies just after a finish, each with a root of its own. The radius is what it costs to
// move the one at 101, so only exact sums show that nothing is left.
TEST(WorstWithin, ARadiusThatIsUsedUpExactlyIsDecidedAmongManyRoots) {
  const Geometric schedule = Geometric::finishing_at(Radical(100), Growth(Platform{16, 1}));
  std::vector<Rational> times{101};
  for (long i = 1; i < 16; ++i) {
    times.push_back(schedule.finish(schedule.last_finished(Radical(100)) + i).enclose(64).upper() *
                    q("1.05"));
  }
  const Shift shift = worst_within(schedule, Points::equally_likely(times), q("1/16")).shift;
  EXPECT_EQ(shift.early_cost, q("1/16"));
  EXPECT_EQ(shift.reach, q("0.01"));
  EXPECT_EQ(shift.share_at_reach, 1);
}

TEST(Adversary, BoundsHoldAgainstAFinerSearch) {
  for (const char* text : {"normal(5,1)", "uniform(0,7)", "hardest(2.7)", "pareto(1.5,1.3)",
                           "cap(weibull(2,5),5.7)", "mix(1:points(3),9:lognormal(1,0.4))"}) {
    const Advice advice = parse_advice(text);
    for (const Rational& radius : {q("1/1000"), q("1/8")}) {
      SCOPED_TRACE(text + (" within " + radius.str()));
      const Adversary fine(advice, radius, 32);
      expect_bounds_hold(advice, radius, [&](const Rational& phase) {
        const Interval ratio = fine.bracket(phase).ratio;
        EXPECT_TRUE(ratio.is_tight(30));
        return ratio;
      });
    }
  }
}

TEST(Adversary, TheProfitOfAPointRisesMostAtTheEnd) {
  // The profit at 3 is c up to a phase of 3/2, and c/2 from there to 3. That is its rise in ln c
  // too.
  const Adversary adversary(parse_advice("points(3)"), q("1/10"), 16);
  EXPECT_GE(adversary.steepest_rise(1, q("1.4")).upper(), q("1.4"));
  EXPECT_GE(adversary.steepest_rise(q("1.6"), q("1.9")).upper(), q("0.95"));
  EXPECT_GE(adversary.steepest_rise(q("1.75"), q("2.8")).upper(), q("1.4"));
}

TEST(WorstWithin, AnIrrationalPhaseIsEnclosedAtFewBits) {
  // At few bits a time of the advice lies between the two rational phases, so the ratio jumps
  // there.
  const Points points = *parse_advice("points(1.26,1.414,1.4143,1.5874,3.4,7)").points();
  for (long index = 1; index < 6; ++index) {
    const Geometric schedule = Geometric::portfolio_member(index, 6);
    const Rational near = schedule.phase().enclose(fine_bits).lower();
    for (const Rational& radius : {q("1/100000"), q("1/20")}) {
      const Interval fine = Interval(plain_worst_within(near, points, radius), 120);
      const Adversary adversary(points, radius, 40);
      for (Bits bits = 6; bits < 40; ++bits) {
        EXPECT_TRUE(adversary.ratio_at(schedule.phase(), bits).overlaps(fine));
        EXPECT_TRUE(encloses(worst_within(schedule, points, radius).ratio.enclose(bits), fine));
      }
    }
  }
}

}  // namespace
}  // namespace consched
