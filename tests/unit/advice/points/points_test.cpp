// Points against a list of rows and the textbook's formulas.

#include <array>
#include <map>
#include <utility>

#include "consched/advice/distance/emd.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/support/parallel.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

struct LogRow {
  Rational time;
  Rational weight;
  bool censored;
};

Points points_of_log(const std::vector<LogRow>& log) {
  std::array<PointsBuilder, 3> rows;
  for (std::size_t i = 0; i < log.size(); ++i) {
    rows.at(log[i].censored ? 2 : i % 2).add(log[i].time, log[i].weight);
  }
  rows[0].absorb(std::move(rows[1]));
  return Points(std::move(rows[0]), std::move(rows[2]));
}

using Shares = std::map<Rational, Rational>;

/// The product-limit estimate: at each time the survivors shrink by those ended over those at risk.
Shares product_limit(const std::vector<LogRow>& log) {
  std::map<Rational, std::array<Rational, 2>> by_time;
  Rational at_risk;
  for (const LogRow& row : log) {
    by_time[row.time].at(row.censored ? 1 : 0) += row.weight;
    at_risk += row.weight;
  }
  Shares shares;
  Rational survival = 1;
  for (const auto& [time, weights] : by_time) {
    const Rational share =
        time == by_time.rbegin()->first ? survival : survival * weights[0] / at_risk;
    if (share.sign() > 0) {
      shares[time] = share;
    }
    survival -= share;
    at_risk -= weights[0] + weights[1];
  }
  return shares;
}

void expect_shares(const Points& points, const Shares& shares) {
  ASSERT_EQ(points.rows().distinct(), shares.size());
  ASSERT_EQ(points.atoms().size(), shares.size());
  Rational later;
  Rational moment;
  auto atom = points.atoms().rbegin();
  for (auto entry = shares.rbegin(); entry != shares.rend(); ++entry, ++atom) {
    const auto& [time, share] = *entry;
    ASSERT_EQ(*atom, (Atom{time, share * points.total_weight()}));
    ASSERT_EQ(points.exact_from(Quantity::weight, points.rank_after(time)), later);
    later += share;
    moment += share * time;
    ASSERT_EQ(points.exact_from(Quantity::moment, points.rank(time)), moment);
    const Interval enclosed = points.enclosed_from(Quantity::weight, points.rank(time), 20);
    ASSERT_TRUE(enclosed.contains(later) && enclosed.is_tight(18));
  }
}

/// Few values, so that they tie; every third log has weights, and some have fractions.
std::vector<LogRow> random_log(Random& random, long count, long censored_percent) {
  const long weighting = random.between(0, 2);
  const long values = random.between(0, 1) == 0 ? count / 2 + 1 : 1000000;
  const long thirds = random.between(0, 1) * 10;
  std::vector<LogRow> log;
  for (long i = 0; i < count; ++i) {
    const Rational time = fraction(random.between(1, values), 100);
    const Rational weight = weighting > 0 ? Rational(1) : fraction(random.between(1, 30), 4);
    log.push_back({random.between(1, 100) <= thirds ? time / 3 : time,
                   random.between(1, 100) <= thirds ? weight / 3 : weight,
                   random.between(1, 100) <= censored_percent});
  }
  return log;
}

template <typename Move>
Shares moved_shares(const Shares& shares, Move move) {
  Shares result;
  Rational total;
  for (const auto& [time, share] : shares) {
    if (move(time).sign() > 0) {
      result[move(time)] += share;
      total += share;
    }
  }
  for (auto& entry : result) {
    entry.second /= total;
  }
  return result;
}

TEST(Points, HoldsTheProductLimitEstimateThroughEveryChange) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const auto log = random_log(random, random.between(1, round % 50 == 0 ? 400 : 20),
                                random.between(0, 2) * 40);
    const Points points = points_of_log(log);
    const Shares shares = product_limit(log);
    SCOPED_TRACE(points.text());
    ASSERT_NO_FATAL_FAILURE(expect_shares(points, shares));
    const Rational at = log.front().time * fraction(random.between(6, 7), 7);
    expect_shares(points.capped(at), moved_shares(shares, [&](auto t) { return std::min(t, at); }));
    expect_shares(points.shifted(at), moved_shares(shares, [&](auto t) { return t + at; }));
    if (at < points.latest()) {
      expect_shares(points.after(at), moved_shares(shares, [&](auto t) { return t - at; }));
    }
  }
}

TEST(Points, HoldsNumbersOnBothSidesOfWhatAWordHolds) {
  std::vector<Rational> edges;
  for (const char* text : {"1e-10",
                           "1e-9",
                           "1e-28",
                           "1e-27",
                           "1e27",
                           "1e28",
                           "1e45",
                           "1e46",
                           "1",
                           "1e18",
                           "1e19",
                           "9999999999999999999",
                           "10000000000000000001",
                           "18446744073709551615",
                           "18446744073709551617",
                           "288230376151711743",
                           "288230376151711744",
                           "1.000000000000000001",
                           "1.0000000000000000001",
                           "1.0000000000000000000000001",
                           "2/3",
                           "1/340282366920938463463374607431768211457",
                           "340282366920938463463374607431768211457"}) {
    edges.push_back(q(text));
  }
  Random random(5);
  const auto edge = [&] {
    return edges[static_cast<std::size_t>(random.between(0, std::ssize(edges) - 1))];
  };
  for (int round = 0; round < 200; ++round) {
    std::vector<LogRow> log;
    for (long row = random.between(1, 12); row > 0; --row) {
      log.push_back({edge(), round % 2 == 0 ? 1 : edge(), random.between(0, 2) == 0});
    }
    const Points points = points_of_log(log);
    const Shares shares = product_limit(log);
    SCOPED_TRACE(points.text());
    ASSERT_NO_FATAL_FAILURE(expect_shares(points, shares));
    const Rational by = edge();
    const auto [before, up_to] = points.rows().ranks_of(by);
    ASSERT_EQ(std::pair(before, up_to), std::pair(points.rank(by), points.rank_after(by)));
    expect_shares(points.shifted(by), moved_shares(shares, [&](auto t) { return t + by; }));
    if (by < points.latest()) {
      expect_shares(points.after(by), moved_shares(shares, [&](auto t) { return t - by; }));
    }
  }
}

TEST(Points, TellsApartTimesThatShareTheirLeadingBits) {
  const Rational hair = q("1e-30");
  const Points points = Points::equally_likely({1, 3, 3, 3 + hair, 5 + hair, 5 + 2 * hair, 7});
  using Ranks = std::pair<std::size_t, std::size_t>;
  for (const auto& [time, ranks] : std::map<Rational, Ranks>{{0, {0, 0}},
                                                             {1, {0, 1}},
                                                             {2, {1, 1}},
                                                             {3, {1, 3}},
                                                             {3 + hair, {3, 4}},
                                                             {5, {4, 4}},
                                                             {5 + hair, {4, 5}},
                                                             {8, {7, 7}}}) {
    EXPECT_EQ(points.rows().ranks_of(time), ranks) << time.str();
  }
}

TEST(Points, AddsUpManyOfTheLargestWords) {
  const Rational time = q("9999999999999999999");
  const Rational weight = ldexp(Rational(1), 58) - 1;
  // The heavier time is aligned only if none of its weight is lost to an overflow.
  std::vector<Atom> rows(6000, {time, weight});
  rows.resize(6100, {q("7e18"), weight});
  const Points points(rows);
  EXPECT_EQ(points.mean(), (6000 * time + 100 * q("7e18")) / 6100);
  EXPECT_EQ(discrete_optimum(points, Objective::expected).phase, phase_of(time));
  for (const std::size_t count : {1U, 64U, 65U, 2000U}) {
    EXPECT_EQ(points.exact_between(Quantity::moment, 150, 150 + count), count * time / 6100);
  }
}

TEST(Points, ItsPartsAddUpToIt) {
  Random random(2);
  for (int round = 0; round < 100; ++round) {
    const Points points = points_of_log(random_log(random, random.between(1, 30), 40));
    const Rational cut = points.time(points.size() / 2);
    Rational later;
    std::vector<std::uint32_t> folds;
    while (folds.size() < points.log_size()) {
      folds.push_back(static_cast<std::uint32_t>(folds.size() % 3));
    }
    for (const std::uint32_t fold : {0U, 1U, 2U}) {
      if (const auto part = points.part({folds, fold})) {
        later += part->exact_from(Quantity::moment, part->rank(cut));
      }
    }
    EXPECT_EQ(later, points.exact_from(Quantity::moment, points.rank(cut)));
  }
}

// The 6-MP arm of Freireich's trial; Cox and Oakes, Analysis of Survival Data, Table 4.1.
TEST(Points, GivesFreireichsTable) {
  std::vector<LogRow> log;
  for (const int weeks :
       {6, 6, 6, -6, 7, -9, 10, -10, -11, 13, 16, -17, -19, -20, 22, 23, -25, -32, -32, -34, -35}) {
    log.push_back({std::abs(weeks), 1, weeks < 0});
  }
  const Points points = points_of_log(log);
  for (const auto& [weeks, survival] : std::map<int, int>{
           {6, 8571}, {7, 8067}, {10, 7529}, {13, 6902}, {16, 6275}, {22, 5378}, {23, 4482}}) {
    const Rational later = points.exact_from(Quantity::weight, points.rank_after(weeks));
    EXPECT_EQ(floor(later * 10000 + fraction(1, 2)), survival) << weeks;
  }
  EXPECT_EQ(points.beyond_latest().rational(), q("160/357"));
  EXPECT_EQ(points.mean(), q("13856/595"));
  EXPECT_EQ(discrete_optimum(points, Objective::expected).consistency, q("665088/303275"));
}

TEST(Points, ALongCensoredLogIsEnclosedOnAnyNumberOfThreads) {
  Random random(3);
  std::vector<LogRow> log;
  log.reserve(45000);
  for (int i = 0; i < 45000; ++i) {
    log.push_back({random.between(1, 1000000), 1, random.between(0, 1) == 0});
  }
  const Aligned exact = discrete_optimum(points_of_log(log), Objective::expected);
  for (const std::size_t threads : {1U, 3U}) {
    set_thread_count(threads);
    const Points points = points_of_log(log).shifted(0);
    ASSERT_FALSE(points.is_exact());
    const DiscreteChoice best = best_aligned(points, Objective::expected);
    EXPECT_EQ(best.schedule.phase(), Radical(exact.phase));
    EXPECT_EQ(best.gap, 0);
    EXPECT_TRUE(best.consistency.tighten(100).contains(exact.consistency));
  }
  set_thread_count(0);
}

TEST(Points, TheirDistanceIsTheAreaBetweenTheirSteps) {
  Random random(4);
  for (int round = 0; round < 200; ++round) {
    const auto first = random_log(random, random.between(1, 60), round % 4 == 0 ? 30 : 0);
    auto second = round % 3 == 0 ? first : random_log(random, random.between(1, 60), 0);
    second.back().time += fraction(random.between(0, 1), 100);
    Shares steps = product_limit(first);
    for (const auto& [time, share] : product_limit(second)) {
      steps[time] -= share;
    }
    Rational area;
    Rational lead;
    Rational before;
    for (const auto& [time, step] : steps) {
      area += abs(lead) * (time - std::exchange(before, time));
      lead += step;
    }
    const Points a = points_of_log(first);
    const Points b = points_of_log(second);
    ASSERT_EQ(points_emd(a, b).rational(), area) << a.text() << " " << b.text();
    ASSERT_TRUE(points_emd(a.with_exact(false), b).enclose(80).contains(area));
  }
}

}  // namespace
}  // namespace consched
