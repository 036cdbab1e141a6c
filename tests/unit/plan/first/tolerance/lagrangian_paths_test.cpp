// The bound on what a schedule keeps under a lagrangian, on cells so wide that a wrong corner would
// show.

#include "consched/plan/first/tolerance/lagrangian_paths.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "consched/input/expression.hpp"
#include "consched/number/outward.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/tolerance/band_maxima.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(SurvivalSteps, LieJustAboveTheChance) {
  const Tails tails(parse_advice("mix(1:exponential(1), 1:points(1))"));
  const Distribution distribution = distribution_of(tails, q("1e-3"));
  ASSERT_EQ(distribution.unit, 0);
  for (const double error : {0.1, 1e-3}) {
    const SurvivalSteps steps(distribution, error);
    const auto survival = [](double t) { return (std::exp(-t) + (t < 1 ? 1 : 0)) / 2; };
    for (int i = -200; i < 30; ++i) {
      const double time = std::pow(1.07, i);
      const double area = (1 - std::exp(-time) + std::min(time, 1.0)) / 2;
      EXPECT_GE(steps.survival(time), survival(time)) << time;
      EXPECT_LE(steps.survival(time), survival(time * (1 - error)) + (error + 1e-5) / time) << time;
      EXPECT_GE(steps.area(time), area) << time;
      EXPECT_LE(steps.area(time), area + 4 * error) << time;
    }
    EXPECT_EQ(steps.survival(distribution.end), 0);
    EXPECT_EQ(steps.area(distribution.end), steps.area(1e300));
  }
}

TEST(BandMaxima, AgreeWithTryingEveryColumn) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const auto columns = static_cast<std::size_t>(random.between(0, 20));
    std::vector<double> heights;
    while (heights.size() < columns) {
      heights.push_back(static_cast<double>(random.between(0, 60)));
    }
    const auto value = [&](std::size_t row, std::size_t column) {
      return heights[column] - std::pow(static_cast<double>(row) - static_cast<double>(column), 2);
    };
    std::vector<BandRow> rows;
    for (BandRow band{0, 0, -1e9}; random.between(0, 15) > 0; rows.push_back(band)) {
      band.first = std::min(band.first + static_cast<std::size_t>(random.between(0, 2)), columns);
      band.end = std::min(band.end + static_cast<std::size_t>(random.between(0, 3)), columns);
    }
    band_maxima(rows, value, 0, rows.size(), 0, columns);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      double best = -1e9;
      for (std::size_t column = rows[row].first; column < rows[row].end; ++column) {
        best = std::max(best, value(row, column));
      }
      EXPECT_EQ(rows[row].best, best);
    }
  }
}

/// Four equally likely times in (1/2, 4) that the stairs hold exactly, a class and a multiplier.
struct PullProblem {
  static constexpr double unmoved = 1.0 / 16;
  std::vector<double> times;
  Fastest fastest;
  double multiplier;
  SurvivalSteps steps;

  explicit PullProblem(Random& random)
      : times(drawn(random)),
        fastest({fraction(random.between(1, 64), 128), 4 + fraction(random.between(0, 4), 1)}, 0,
                4),
        multiplier(std::ldexp(1.0, static_cast<int>(random.between(-1, 4)))),
        steps({.start = 0.5, .end = 4, .survival = [this](double time) { return survival(time); }},
              1e-6) {}

  static std::vector<double> drawn(Random& random) {
    std::vector<double> all(4);
    std::ranges::generate(all, [&] { return static_cast<double>(random.between(65, 511)) / 128; });
    return all;
  }

  double survival(double time) const {
    return static_cast<double>(std::ranges::count_if(times, [&](double t) { return t > time; })) /
           4;
  }

  CellGraph graph(double cells_an_octave) const {
    return {fastest, [this](double time) { return survival(time); }, unmoved / 8, 4,
            cells_an_octave};
  }

  Schedule schedule(Random& random) const {
    std::vector<Rational> targets{fastest.among().first * random.unit(10)};
    while (targets.back() < 64) {
      targets.push_back(targets.back() * (1 + 6 * random.unit(100)));
    }
    return Schedule(follow(targets, fastest.among()).listed_past(4).lengths());
  }

  /// Each time stays, or goes to just before an earlier finish, whichever costs the schedule most.
  Rational kept(const Schedule& schedule) const {
    Rational total;
    for (const double own : times) {
      const Rational time = outward::exact(own);
      Rational least = schedule.profit(time).coefficient();
      for (std::size_t i = 0; schedule.finishes()[i] <= time; ++i) {
        least = std::min(least, (i > 0 ? schedule.lengths()[i - 1] : 0) +
                                    outward::exact(multiplier) * (time - schedule.finishes()[i]));
      }
      total += least / 4;
    }
    return total;
  }

  double gain(double finish, double rise) const {
    double total = 0;
    for (const double time : times) {
      total += std::clamp(multiplier * (time - finish), 0.0, std::max(rise, 0.0)) / 4;
    }
    return total;
  }

  using Known = std::map<std::pair<std::size_t, std::size_t>, double>;

  /// The most that the contracts after a step gain, by trying every next step.
  double best_after(const CellGraph& graph, std::size_t from, std::size_t at, Known& known) const {
    const auto cells = graph.cells();
    if (at == cells.size()) {
      return 0;
    }
    if (const auto found = known.find({from, at}); found != known.end()) {
      return found->second;
    }
    double best = -1e9;
    for (std::size_t k = cells[at].next; k < cells[at].next_end; ++k) {
      const double low = graph.cells_and_end()[k].low;
      // Cells that are half an octave wide make ties, which the last digit must not break.
      constexpr double tie = 1 + 1e-12;
      if (low / fastest.robustness() <= tie * length(graph, from, at) &&
          tie * length(graph, at, k) >= cells[at].low - cells[from].high) {
        best = std::max(best, gain(low, length(graph, at, k) - length(graph, from, at)) +
                                  best_after(graph, at, k, known));
      }
    }
    return known[{from, at}] = best;
  }

  static double longest(const CellGraph& graph, std::size_t at) {
    return at == graph.cells().size()
               ? 1e9
               : std::ranges::max(graph.cells().first(at + 1), {}, &CellGraph::Cell::longest)
                     .longest;
  }
  static double length(const CellGraph& graph, std::size_t from, std::size_t to) {
    return std::min(graph.cells_and_end()[to].high - graph.cells()[from].low, longest(graph, to));
  }
};

TEST(LagrangianPaths, RoundAGainByLessThanItsError) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const PullProblem problem(random);
    const Lagrangian lagrangian(problem.steps, problem.multiplier / 3);
    const double finish = (4 * random.unit()).approximate();
    const double rise = random.unit().approximate();
    Rational gain;
    for (const double time : problem.times) {
      const Rational moved = outward::exact(time) - outward::exact(finish);
      gain +=
          std::clamp(outward::exact(problem.multiplier / 3) * moved, {}, outward::exact(rise)) / 4;
    }
    EXPECT_GE(outward::exact(lagrangian.gain(finish, rise)) + outward::exact(lagrangian.error()),
              gain);
  }
}

TEST(LagrangianPaths, AllowForEveryColumnThatRoundingHides) {
  Random random(4);
  const PullProblem problem(random);
  const Lagrangian lagrangian(problem.steps, problem.multiplier);
  for (std::size_t trial = 0; trial < 2000; ++trial) {
    const std::size_t count = 1 + trial % 40;
    // All columns are within three errors, so the rounding decides which one leads.
    std::vector<double> heights(count);
    std::ranges::generate(heights,
                          [&] { return 3 * lagrangian.error() * random.unit().approximate(); });
    const auto rounded = [&](std::size_t, std::size_t column) {
      return heights[column] + lagrangian.error() * static_cast<double>(random.between(-1, 1));
    };
    std::vector<BandRow> rows(count, {0, count, -1});
    band_maxima(rows, rounded, 0, count, 0, count);
    for (const BandRow& row : rows) {
      EXPECT_GE(row.best + lagrangian.slack(count), std::ranges::max(heights)) << count;
    }
    EXPECT_LT(lagrangian.slack(count), 1e-9);
  }
}

TEST(LagrangianPaths, RoundTheBestPathUp) {
  Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    const PullProblem problem(random);
    // A length can seem to fall only where a cell's ends are closer than the golden ratio.
    CellGraph graph = problem.graph(1.4 + 0.6 * (trial % 4));
    PullProblem::Known known;
    double best = 0;
    for (std::size_t i = 0; i < graph.cells().size(); ++i) {
      const CellGraph::Cell& cell = graph.cells()[i];
      for (std::size_t k = cell.next; k < cell.next_end; ++k) {
        const double second = PullProblem::length(graph, i, k);
        const double first = std::min(PullProblem::longest(graph, i), second);
        best = std::max(best, problem.gain(cell.low, first) +
                                  problem.gain(graph.cells_and_end()[k].low, second - first) +
                                  problem.best_after(graph, i, k, known));
      }
    }
    const double worth =
        LagrangianPaths(graph, Lagrangian(problem.steps, problem.multiplier), PullProblem::unmoved)
            .worth();
    EXPECT_GT(worth, best);
    EXPECT_LT(worth, best + 1e-9);
  }
}

/// Whether the cells of the finishes, from the last that is not pulled, may follow one another.
bool follows_cells(const CellGraph& graph, const Schedule& schedule) {
  const auto cells = graph.cells_and_end();
  const CellGraph::Cell* before = nullptr;
  const std::vector<Rational>& finishes = schedule.finishes();
  for (std::size_t i = 0; before != &cells.back(); ++i) {
    if (i + 1 < finishes.size() && finishes[i + 1] <= outward::exact(PullProblem::unmoved)) {
      continue;
    }
    const auto cell = std::ranges::find_if(cells, [&](const CellGraph::Cell& c) {
      return &c == &cells.back() || finishes[i] <= outward::exact(c.high);
    });
    const auto index = static_cast<std::size_t>(cell - cells.begin());
    if (finishes[i] <= outward::exact(cell->low) ||
        (before != nullptr && before != &*cell &&
         (index < before->next || index >= before->next_end))) {
      return false;
    }
    before = &*cell;
  }
  return true;
}

TEST(LagrangianPaths, KeepTheirOwnBestPathWhenPrunedJustBelowIt) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const PullProblem problem(random);
    const Lagrangian lagrangian(problem.steps, problem.multiplier);
    CellGraph graph = problem.graph(0.5 + trial % 6 * 0.5);
    LagrangianPaths paths(graph, lagrangian, PullProblem::unmoved);
    const double worth = paths.worth();
    paths.prune(worth - 1e-9);
    ASSERT_NEAR(LagrangianPaths(graph, lagrangian, PullProblem::unmoved).worth(), worth, 1e-9)
        << trial;
  }
}

TEST(LagrangianPaths, KeepEveryScheduleThatBeatsWhatWasPruned) {
  Random random(2);
  std::size_t dropped = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const PullProblem problem(random);
    Schedule best = problem.schedule(random);
    for (int rival = 0; rival < 40; ++rival) {
      Schedule other = problem.schedule(random);
      best = problem.kept(other) > problem.kept(best) ? std::move(other) : best;
    }
    const Rational kept = problem.kept(best);
    CellGraph graph = problem.graph(1.5);
    for (int round = 0; round < 5; ++round) {
      LagrangianPaths paths(graph, Lagrangian(problem.steps, problem.multiplier),
                            PullProblem::unmoved);
      ASSERT_GE(outward::exact(paths.worth()), kept);
      const std::size_t pairs = graph.pairs();
      paths.prune(outward::down(kept));
      dropped += pairs - graph.pairs();
      ASSERT_TRUE(follows_cells(graph, best)) << trial << " " << round;
      graph = graph.refined(std::vector<double>(graph.cells().size(), 2));
    }
  }
  EXPECT_GT(dropped, 10000);
}

}  // namespace
}  // namespace consched
