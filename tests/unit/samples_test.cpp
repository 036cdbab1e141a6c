// The fast path for samples against the exact path and the plain definitions, on the same times.

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "consched/number/random.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/discrete/sample_filter.hpp"
#include "consched/plan/discrete/sample_keys.hpp"
#include "consched/plan/portfolio.hpp"
#include "consched/plan/reference.hpp"
#include "consched/support/parallel.hpp"
#include "expect.hpp"

namespace consched {
namespace {

using Decimal = std::pair<std::uint64_t, int>;
using Draw = std::function<Decimal(Random&)>;

struct BothForms {
  Points fast;
  Points exact;
};

BothForms both_forms(const std::vector<Decimal>& decimals) {
  Samples samples;
  std::vector<Rational> times;
  for (const auto& [digits, exponent] : decimals) {
    EXPECT_TRUE(samples.add(digits, exponent));
    times.push_back(q(std::to_string(digits) + "e" + std::to_string(exponent)));
  }
  return {Points(std::move(samples)), Points::equally_likely(times)};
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

void expect_same_answers(const BothForms& both, long size, bool plainly) {
  const auto& [fast, exact] = both;
  for (const Objective objective : {Objective::expected, Objective::worst, Objective::average}) {
    const Aligned best = discrete_optimum(fast, objective);
    ASSERT_EQ(best, (plainly ? plain_optimum : discrete_optimum)(exact, objective))
        << name_of(objective);
    for (const Schedule& schedule : {Schedule::finishing_at(exact.latest()), Schedule(),
                                     Schedule::portfolio_member(size / 2, size)}) {
      ASSERT_EQ(discrete_consistency(schedule, fast, objective),
                plain_consistency(schedule, exact, objective));
    }
  }
  ASSERT_EQ(select_from_portfolio(fast, size).index,
            plainly ? plain_selection(exact, size) : select_from_portfolio(exact, size).index);
}

TEST(Samples, KeysAreExactAtTheEdges) {
  Random random(5);
  for (int round = 0; round < 20000; ++round) {
    const auto [digits, exponent] = regimes()[1 + word(random, 0, 2)].second(random);
    ASSERT_EQ(KeyMaker(exponent)(digits), leading_bits(sample_time(digits, exponent)))
        << digits << "e" << exponent;
  }
}

TEST(Samples, SmallSetsAgreeWithThePlainDefinitions) {
  set_thread_count(1);
  Random random(6);
  for (const auto& [name, draw] : regimes()) {
    for (int round = 0; round < 40; ++round) {
      const BothForms both = both_forms(drawn(draw, random, random.between(1, 16)));
      ASSERT_NO_FATAL_FAILURE(expect_same_answers(both, random.between(1, 6), true))
          << name << ": " << both.exact.text();
    }
  }
  set_thread_count(0);
}

TEST(Samples, LargeSetsAgreeWithTheExactPathOnAnyNumberOfThreads) {
  Random random(7);
  for (const auto& [name, draw] : regimes()) {
    for (const std::size_t threads : {1U, 3U}) {
      set_thread_count(threads);
      const BothForms both = both_forms(drawn(draw, random, 2000));
      ASSERT_NO_FATAL_FAILURE(expect_same_answers(both, 1024, false)) << name;
    }
  }
  set_thread_count(0);
}

TEST(Samples, AFlatObjectiveOverManyOctavesAgreesWithTheExactPath) {
  // Times even in their logarithm leave many buckets in the running, which are then split.
  const Draw flat = [](Random& r) {
    const double octaves = static_cast<double>(r.between(0, 3L << 30)) / (1L << 30);
    return Decimal{static_cast<std::uint64_t>(std::exp2(40 + octaves)), -r.between(0, 1)};
  };
  Random random(9);
  for (const long count : {3000, 10000, 40000}) {
    ASSERT_NO_FATAL_FAILURE(expect_same_answers(both_forms(drawn(flat, random, count)), 7, false));
  }
}

TEST(Samples, TheFilterLeavesOnePhaseOfOrdinaryData) {
  Random random(8);
  for (const std::size_t regime : {0U, 4U, 6U}) {
    const Points points = both_forms(drawn(regimes()[regime].second, random, 5000)).fast;
    for (const Shortlist& list :
         {optimum_shortlist(points, Objective::expected),
          optimum_shortlist(points, Objective::worst),
          optimum_shortlist(points, Objective::average), portfolio_shortlist(points, 1024)}) {
      EXPECT_EQ(list.value_or(std::vector<Radical>()).size(), 1U) << regimes()[regime].first;
    }
  }
}

TEST(Samples, ManyNearTiesGoToTheExactPath) {
  // Phases 2^(i/200), to 19 digits: every gap is the same as far as the keys can tell.
  std::vector<Decimal> decimals;
  for (long i = 0; i < 200; ++i) {
    const Interval scaled = Radical(ldexp(1, 63), fraction(i, 200)).enclose(128);
    decimals.emplace_back(mpfr_get_ui(&scaled.raw()->left, MPFR_RNDD), -9);
  }
  const BothForms both = both_forms(decimals);
  EXPECT_FALSE(optimum_shortlist(both.fast, Objective::worst).has_value());
  expect_same_answers(both, 200, true);
}

TEST(Samples, AnEvenGridNeedsTheFinerBuckets) {
  std::vector<Decimal> decimals;
  for (std::uint64_t digits = 3000; digits < 6000; ++digits) {
    decimals.emplace_back(digits, 0);
  }
  // The widest gap, by ratio, is the first: 3001/3000.
  EXPECT_EQ(discrete_optimum(both_forms(decimals).fast, Objective::worst).consistency,
            q("12000/3001"));
}

}  // namespace
}  // namespace consched
