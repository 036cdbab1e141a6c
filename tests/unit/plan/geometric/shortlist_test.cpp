// The filter and the exact choice behind it, against the plain definitions on the same times.

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "consched/evaluate/consistency.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/geometric/phase_buckets.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "consched/plan/geometric/shortlist.hpp"
#include "consched/support/parallel.hpp"
#include "tests/reference.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

using Draw = std::function<Decimal(Random&)>;

/// The times as the product holds them, and as fractions that the number parser read.
struct BothForms {
  Points points;
  std::vector<Rational> times;
};

Rational parsed(Decimal value) {
  return q(std::to_string(value.digits) + "e" + std::to_string(value.exponent));
}

BothForms both_forms(const std::vector<Decimal>& decimals) {
  PointsBuilder rows;
  std::vector<Rational> times;
  for (const Decimal decimal : decimals) {
    rows.add(decimal);
    times.push_back(parsed(decimal));
  }
  return {Points(std::move(rows)), std::move(times)};
}

std::vector<Decimal> drawn(const Draw& draw, Random& random, long count) {
  std::vector<Decimal> decimals;
  for (; count > 0; --count) {
    decimals.push_back(draw(random));
  }
  return decimals;
}

std::uint64_t word(Random& random, long low, long high) {
  return static_cast<std::uint64_t>(random.between(low, high));
}

int any_exponent(Random& random) { return static_cast<int>(random.between(-27, 27)); }

/// At or beside a power of two, a power of five times one, or the largest word.
Decimal at_an_edge(Random& random) {
  const int exponent = any_exponent(random);
  std::uint64_t digits = 1;
  for (int i = random.between(0, 1) == 0 ? -exponent : 0; i > 0; --i) {
    digits *= 5;
  }
  digits <<= word(random, 0, std::countl_zero(digits));
  digits = (random.between(0, 5) == 0 ? UINT64_MAX - 1 : digits) + word(random, 0, 2) - 1;
  return {std::max<std::uint64_t>(digits, 1), exponent};
}

const std::vector<std::pair<const char*, Draw>>& regimes() {
  static const std::vector<std::pair<const char*, Draw>> all{
      {"three decimals", [](Random& r) { return Decimal{word(r, 1, 1L << r.between(1, 30)), -3}; }},
      {"any size",
       [](Random& r) { return Decimal{(r.next() >> word(r, 0, 63)) | 1U, any_exponent(r)}; }},
      {"edges", at_an_edge},
      {"largest words", [](Random& r) { return Decimal{UINT64_MAX - word(r, 0, 40), 27}; }},
      {"one phase", [](Random& r) { return Decimal{std::uint64_t{3} << word(r, 0, 62), -1}; }},
      {"one time, written in many ways",
       [](Random& r) {
         const int zeros = static_cast<int>(r.between(0, 15));
         return Decimal{7 * static_cast<std::uint64_t>(std::pow(10, zeros)), -zeros};
       }},
      {"hardest", [](Random& r) { return Decimal{UINT64_MAX / word(r, 1L << 30, 1L << 31), -9}; }},
      {"small whole numbers", [](Random& r) { return Decimal{word(r, 1, 12), 0}; }},
      {"near ties",
       [](Random& r) { return Decimal{(word(r, 3, 4) << 61U) + word(r, 0, 6) - 3, 0}; }},
      {"across the wrap",
       [](Random& r) { return Decimal{(std::uint64_t{1} << 63U) + word(r, 0, 8) - 4, 0}; }},
  };
  return all;
}

/// The optimum by one sort and running sums, where trying every schedule would take too long.
Aligned swept_optimum(const std::vector<Rational>& times, Objective objective) {
  std::map<Rational, Rational> masses;
  Rational total;
  for (const Rational& time : times) {
    const Rational mass = objective == Objective::average ? phase_of(time) : time / phase_of(time);
    masses[phase_of(time)] += mass;
    total += mass;
  }
  const Rational whole = sum(times);
  Aligned best{0, 5};
  Rational before = masses.rbegin()->first / 2;
  Rational below;
  for (const auto& [phase, mass] : masses) {
    Rational value = 4 * before / phase;
    if (objective != Objective::worst) {
      value = objective == Objective::average ? 2 * (total + below) / phase / times.size()
                                              : 4 * whole / (phase * (2 * total - below));
    }
    best = value < best.consistency ? Aligned{phase, value} : best;
    before = phase;
    below += mass;
  }
  return best;
}

void expect_same_answers(const BothForms& both, long size, bool plainly) {
  const auto& [points, times] = both;
  for (const Objective objective : {Objective::expected, Objective::worst, Objective::average}) {
    ASSERT_EQ(discrete_optimum(points, objective), swept_optimum(times, objective))
        << name_of(objective);
    if (plainly) {
      ASSERT_EQ(discrete_optimum(points, objective), plain_optimum(points, objective));
      for (const Geometric& schedule : {Geometric::finishing_at(points.latest()), Geometric(),
                                        Geometric::portfolio_member(size / 2, size)}) {
        ASSERT_EQ(discrete_consistency(schedule, points, objective),
                  plain_consistency(schedule, points, objective));
      }
    }
  }
  if (plainly) {
    ASSERT_EQ(pareto_front(points), plain_front(points));
  }
  if (size > 0) {
    ASSERT_EQ(select_from_portfolio(points, size).index, plain_selection(points, size));
  }
}

TEST(Shortlist, KeysAreExactAtTheEdges) {
  Random random(5);
  for (int round = 0; round < 20000; ++round) {
    const auto [digits, exponent] = regimes()[1 + word(random, 0, 2)].second(random);
    ASSERT_EQ(KeyMaker::all().at(slot_of(exponent))(digits),
              leading_bits(parsed({digits, exponent})))
        << digits << "e" << exponent;
  }
}

TEST(Shortlist, SmallSetsAgreeWithThePlainDefinitions) {
  set_thread_count(1);
  Random random(6);
  for (const auto& [name, draw] : regimes()) {
    for (int round = 0; round < 40; ++round) {
      const BothForms both = both_forms(drawn(draw, random, random.between(1, 16)));
      ASSERT_NO_FATAL_FAILURE(expect_same_answers(both, random.between(1, 6), true))
          << name << ": " << both.points.text();
    }
  }
  set_thread_count(0);
}

TEST(Shortlist, LargeSetsAgreeWithASweepOnAnyNumberOfThreads) {
  Random random(7);
  for (const auto& [name, draw] : regimes()) {
    for (const std::size_t threads : {1U, 3U}) {
      set_thread_count(threads);
      const BothForms both = both_forms(drawn(draw, random, 2000));
      ASSERT_NO_FATAL_FAILURE(expect_same_answers(both, 3, false)) << name;
    }
  }
  set_thread_count(0);
}

TEST(Shortlist, AFlatObjectiveOverManyOctavesAgreesWithASweep) {
  // Times even in their logarithm leave many buckets in the running.
  const Draw flat = [](Random& r) {
    const double octaves = static_cast<double>(r.between(0, 3L << 30)) / (1L << 30);
    return Decimal{static_cast<std::uint64_t>(std::exp2(40 + octaves)),
                   -static_cast<int>(r.between(0, 1))};
  };
  Random random(9);
  for (const long count : {3000, 10000, 40000}) {
    ASSERT_NO_FATAL_FAILURE(expect_same_answers(both_forms(drawn(flat, random, count)), 0, false));
  }
}

TEST(Shortlist, TheFilterLeavesOnePhaseOfOrdinaryData) {
  Random random(8);
  for (const std::size_t regime : {0U, 4U, 6U}) {
    const PhaseIndex index(both_forms(drawn(regimes()[regime].second, random, 5000)).points);
    for (const std::vector<Radical>& list :
         {optimum_shortlist(index, Objective::expected), optimum_shortlist(index, Objective::worst),
          optimum_shortlist(index, Objective::average), portfolio_shortlist(index, 1024)}) {
      EXPECT_EQ(list.size(), 1U) << regimes()[regime].first;
    }
  }
}

// The filter's one error term, on censored and weighted rows, whose masses it rounds the most.
TEST(Shortlist, RoundedMassesAreShortByNoMoreThanTheSlack) {
  Random random(10);
  std::array<PointsBuilder, 2> rows;
  for (int i = 0; i < 600; ++i) {
    rows.at(word(random, 0, 1))
        .add(Decimal{word(random, 1, 1L << 30), -3}, Decimal{word(random, 1, 999), -2});
  }
  const PhaseIndex index(Points(std::move(rows[0]), std::move(rows[1])));
  const PhaseBuckets buckets(index, Objective::expected);
  const auto mass_below = [&](const Rational& phase) {
    Rational mass;
    for (const auto& [time, weight] : index.points().atoms()) {
      mass += phase_of(time) < phase ? weight * time / phase_of(time) : 0;
    }
    return mass;
  };
  // The unit is a power of two.
  const Rational unit = ldexp(1, octave(mass_below(2) / buckets.total()));
  const auto groups = buckets.open(0, buckets.count());
  for (std::size_t i = 0; i < groups.size(); i += 16) {
    const Rational shortfall =
        mass_below(ldexp(groups[i].key, -long{LeadingBits::key_bits})) / unit - groups[i].below;
    EXPECT_GE(shortfall, 0);
    EXPECT_LE(shortfall, buckets.slack());
  }
}

TEST(Shortlist, KeysOfAnyBaseAreExactAtTheEdges) {
  Random random(13);
  for (int trial = 0; trial < 300; ++trial) {
    const Growth growth(Platform{random.between(2, 7), 1});
    const Rational phase = 1 + fraction(random.between(1, 1000), 4096);
    const Interval edge = (phase * pow(growth.base(), random.between(-30, 30))).enclose(100);
    const Rational hair = ldexp(1, -random.between(58, 70));
    const PhaseIndex index(
        Points::equally_likely({edge.lower() * (1 - hair), edge.upper() * (1 + hair)}), growth);
    const PhaseBuckets buckets(index, Objective::expected);
    const auto groups = buckets.open(0, buckets.count());
    ASSERT_EQ(groups.size(), 2U);
    EXPECT_EQ(groups[1].key, phase * first_key);
    EXPECT_EQ(groups[0].key, phase * first_key - buckets.grain());
    EXPECT_EQ(index.before(phase), PhaseIndex::Cut{1});
  }
}

// With the weights w and 1, the next finishes add up to (w + 1)·b for the phase 1, and to (w + b)·x
// for the phase x. The two differ by far less than the width of a key.
TEST(Shortlist, ANearTieOfAnyBaseIsNotSettledByTheKeys) {
  const Growth growth(Platform{2, 1});
  const Rational x = fraction(4, 3);
  const Interval base = growth.base().enclose(120);
  const Interval tie = base * (x - 1) / (base - x);
  for (const auto& [weight, best] : {std::pair(tie.lower(), x), {tie.upper(), 1}}) {
    const Points points({{1, weight}, {x, 1}});
    EXPECT_EQ(best_aligned(points, Objective::expected, growth).schedule.phase(), Radical(best));
  }
}

TEST(PhaseIndex, AnEnclosureCoversTheOctavesThatItLeavesOut) {
  Random random(11);
  for (int round = 0; round < 200; ++round) {
    // Nearly all the weight lies on one early time, at the end of its octave.
    const Rational early = 2 - ldexp(1, -40);
    const Rational late = ldexp(Rational(1), random.between(20, 60));
    const PhaseIndex index(Points({{early, 1000}, {late, 1}}));
    const PhaseIndex::Cut cut = index.before(Radical(fraction(3, 2)));
    const Bits bits = random.between(4, 24);
    EXPECT_TRUE(index.enclosed_from(Quantity::weight, cut, bits).contains(fraction(1000, 1001)));
    EXPECT_TRUE(index.enclosed_from(Quantity::moment, cut, bits).contains(early * 1000 / 1001));
  }
}

TEST(PhaseIndex, HasExactlyNoMassAfterItsLastPhase) {
  const PhaseIndex index(Points::equally_likely({3, 5, 22}));
  for (const Quantity quantity : {Quantity::weight, Quantity::moment}) {
    const Interval none = index.enclosed_from(quantity, index.after(fraction(3, 2)), 24);
    EXPECT_EQ(none.lower(), 0);
    EXPECT_EQ(none.upper(), 0);
  }
}

// Phase 3/2 has the better worst ratio. The averages tie for the weights 3 and 2.
TEST(Shortlist, AFrontOfEnclosuresSettlesANearTieExactly) {
  for (const int side : {-1, 0, 1}) {
    const Points points({{1, 3 + ldexp(side, -200)}, {fraction(3, 2), 2}});
    EXPECT_EQ(pareto_front(points.with_exact(false)).size(), side > 0 ? 2U : 1U) << side;
  }
}

TEST(Shortlist, ATimeWithAMembersKeyIsPlacedExactly) {
  for (long member = 1; member < 7; ++member) {
    const Interval phase = Radical(1, fraction(member, 7)).enclose(200);
    // The best member for one time is the last at or below it.
    for (const auto& [time, best] :
         {std::pair(phase.lower(), member - 1), {phase.upper(), member}}) {
      const Points points = Points::equally_likely({time});
      const std::vector<Radical> listed = portfolio_shortlist(PhaseIndex(points), 7);
      EXPECT_EQ(std::ranges::count(listed, Radical(1, fraction(best, 7))), 1) << member;
    }
  }
}

TEST(Shortlist, NearTiesAreAllEvaluatedExactly) {
  // Phases 2^(i/200), to 19 digits: every gap is the same as far as the keys can tell.
  std::vector<Decimal> decimals;
  for (long i = 0; i < 200; ++i) {
    const Interval scaled = Radical(ldexp(1, 63), fraction(i, 200)).enclose(128);
    decimals.push_back({mpfr_get_ui(&scaled.raw()->left, MPFR_RNDD), -9});
  }
  const BothForms both = both_forms(decimals);
  EXPECT_GT(optimum_shortlist(PhaseIndex(both.points), Objective::worst).size(), 100U);
  expect_same_answers(both, 200, true);
}

TEST(Shortlist, GapsThatDifferWithinOneKeyAreToldApart) {
  Random random(12);
  for (int trial = 0; trial < 3000; ++trial) {
    const long count = 2 + trial % 3;
    const Rational scale = 1 + random.unit();
    std::vector<Rational> times;
    times.reserve(static_cast<std::size_t>(count));
    for (long i = 0; i < count; ++i) {
      times.push_back(Radical(scale, fraction(i, count)).enclose(128).lower() +
                      ldexp(random.unit(), -64));
    }
    ASSERT_EQ(discrete_optimum(Points::equally_likely(times), Objective::worst),
              swept_optimum(times, Objective::worst))
        << trial;
  }
}

TEST(Shortlist, TheWidestGapOfAnEvenGridIsItsFirst) {
  std::vector<Decimal> decimals;
  for (std::uint64_t digits = 3000; digits < 6000; ++digits) {
    decimals.push_back({digits, 0});
  }
  // The widest gap, by ratio, is the first: 3001/3000.
  EXPECT_EQ(discrete_optimum(both_forms(decimals).points, Objective::worst).consistency,
            q("12000/3001"));
}

}  // namespace
}  // namespace consched
