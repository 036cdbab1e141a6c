// Logs that are long enough for batches, threads and enclosed sums, against textbook loops.

#include <algorithm>
#include <array>
#include <cmath>

#include "consched/advice/distance/emd.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/held_out.hpp"
#include "consched/support/parallel.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

/// A log of whole times, and the share that the product-limit formula gives each, by time.
struct LongLog {
  Points points;
  std::vector<long double> shares;
};

LongLog long_log(Random& random, long rows, long censored_percent, long heaviest) {
  std::array<PointsBuilder, 2> builders;
  std::vector<std::array<long, 2>> by_time(static_cast<std::size_t>(rows) + 1);
  long at_risk = 0;
  for (long row = 0; row < rows; ++row) {
    const auto time = static_cast<std::size_t>(row == 0 ? rows : random.between(1, rows));
    const long weight = random.between(1, heaviest);
    const std::size_t kind = random.between(1, 100) <= censored_percent ? 1 : 0;
    if (heaviest == 1) {
      builders[kind].add(Decimal{time, 0});
    } else {
      builders[kind].add(Decimal{time, 0}, Decimal{static_cast<std::uint64_t>(weight), -1});
    }
    by_time[time][kind] += weight;
    at_risk += weight;
  }
  std::vector<long double> shares;
  long double survival = 1;
  for (const auto& [ended, left] : by_time) {
    shares.push_back(ended + left == at_risk ? survival : survival * ended / at_risk);
    survival -= shares.back();
    at_risk -= ended + left;
  }
  return {Points(std::move(builders[0]), std::move(builders[1])), std::move(shares)};
}

void expect_close(const Real& value, long double expected) {
  EXPECT_NEAR(value.approximate() / static_cast<double>(expected), 1, 1e-11);
}

void expect_tails(const Points& points, const std::vector<long double>& shares, long delay) {
  long double later = 0;
  long double moment = 0;
  for (std::size_t time = shares.size(); time-- > 1;) {
    later += shares[time];
    moment += shares[time] * (static_cast<long>(time) + delay);
    if (time % (shares.size() / 23) == 1) {
      const std::size_t rank = points.rank(Rational(time) + delay);
      expect_close(points.from(Quantity::weight, rank), later);
      expect_close(points.from(Quantity::moment, rank), moment);
    }
  }
}

/// A schedule that finishes at t earns a quarter of each t·2^i that is reached.
long double least_consistency(const std::vector<long double>& shares) {
  std::vector<long double> reaching(shares.size() + 1);
  long double mean = 0;
  for (std::size_t time = shares.size(); time-- > 0;) {
    reaching[time] = reaching[time + 1] + shares[time];
    mean += shares[time] * time;
  }
  long double best = 0;
  for (std::size_t last = shares.size() / 2; last < shares.size(); ++last) {
    long double profit = 0;
    long double finish = last;
    while (finish > 1) {
      profit += finish / 4 * reaching[static_cast<std::size_t>(std::ceil(finish))];
      finish /= 2;
    }
    best = std::max(best, profit + finish / 2);
  }
  return mean / best;
}

class LongLogs : public testing::Test {
 protected:
  void SetUp() override { set_thread_count(3); }
  void TearDown() override { set_thread_count(0); }

  static void expect_estimate_and_plan(long rows, long censored_percent, long heaviest) {
    Random random(1);
    const auto [points, shares] = long_log(random, rows, censored_percent, heaviest);
    EXPECT_EQ(points.is_exact(), censored_percent == 0);
    expect_tails(points, shares, 0);
    expect_tails(points.shifted(7), shares, 7);
    expect_close(make_plan(points, {}).consistency, least_consistency(shares));
  }
};

TEST_F(LongLogs, OfPlainRows) { expect_estimate_and_plan(300'000, 0, 1); }
TEST_F(LongLogs, OfWeightedRows) { expect_estimate_and_plan(140'000, 0, 99); }
TEST_F(LongLogs, OfCensoredRows) { expect_estimate_and_plan(280'000, 50, 1); }
TEST_F(LongLogs, OfCensoredRowsWithWeights) { expect_estimate_and_plan(45'000, 50, 99); }

TEST_F(LongLogs, AreAsFarApartAsTheirSteps) {
  Random random(2);
  for (const long censored_percent : {0, 3}) {
    const LongLog a = long_log(random, censored_percent == 0 ? 30'000 : 3'000, censored_percent, 1);
    const LongLog b = long_log(random, std::ssize(a.shares) - 1, 0, 9);
    long double lead = 0;
    long double area = 0;
    for (std::size_t time = 0; time < a.shares.size(); ++time) {
      lead += a.shares[time] - b.shares[time];
      area += std::abs(lead);
    }
    expect_close(emd(a.points.with_exact(censored_percent == 0), b.points), area);
  }
}

TEST_F(LongLogs, AreAsFarFromAUniformAsTheirTrapezoids) {
  Random random(3);
  for (const auto& [censored_percent, heaviest] : {std::pair(0, 1), {0, 9}, {2, 1}}) {
    constexpr long rows = 5000;
    const auto [points, shares] = long_log(random, rows, censored_percent, heaviest);
    long double passed = 0;
    long double area = 0;
    for (std::size_t time = 0; time < rows; ++time) {
      passed += shares[time];
      // The gap falls by 1/rows over this unit of time.
      const long double start = passed - static_cast<long double>(time) / rows;
      const long double end = start - 1.0L / rows;
      area += (start * std::abs(start) - end * std::abs(end)) * rows / 2;
    }
    expect_close(emd(points, uniform(0, rows)), area);
  }
}

TEST_F(LongLogs, AreHeldOutFoldByFold) {
  // Any two folds are planned with a finish at 4, which earns 2 at both times.
  for (const std::uint64_t rows : {90'000U, 120'000U}) {
    PointsBuilder log;
    for (std::uint64_t row = 0; row < rows; ++row) {
      log.add(Decimal{row % 10 == 0 ? 6U : 4U, 0});
    }
    const HeldOut scored = held_out(Points(std::move(log)), {}, 3);
    EXPECT_EQ(scored.trials.at(0).consistency.value_or(Real()).rational(), q("2.1"));
  }
}

}  // namespace
}  // namespace consched
