// Each relaxation and each pruning rule, on cells so wide that a wrong corner would show.

#include "consched/plan/first/search/cell_graph.hpp"

#include <algorithm>
#include <numeric>

#include "consched/number/outward.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/enumeration.hpp"
#include "consched/plan/first/search/envelope.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

/// Equally likely times in (1/8, 4) that doubles hold exactly, and a class of schedules.
struct CellProblem {
  std::vector<double> times;
  Fastest fastest;

  explicit CellProblem(Random& random)
      : fastest({fraction(random.between(1, 64), 128), 4 + fraction(random.between(0, 4), 2)}, 0,
                4) {
    for (int i = 0; i < 4; ++i) {
      times.push_back(static_cast<double>(random.between(17, 511)) / 128);
    }
  }

  CellGraph graph(double cells_an_octave) const {
    const auto survival = [all = times](double time) {
      return static_cast<double>(std::ranges::count_if(all, [&](double t) { return t > time; })) /
             4;
    };
    CellGraph result(fastest, survival, 1.0 / 64, 4, cells_an_octave);
    result.measure();
    return result;
  }

  /// A schedule of the class that often grows as fast as it may, or as slowly, or meets a time.
  Schedule schedule(Random& random) const {
    std::vector<Rational> targets{fastest.among().first *
                                  (random.between(0, 1) == 0 ? 1 : random.unit(100))};
    while (targets.back() < 64) {
      targets.push_back(targets.back() * (1 + 4 * random.unit(100)));
      const Rational time = outward::exact(times[static_cast<std::size_t>(random.between(0, 3))]);
      targets.back() =
          time > targets[targets.size() - 2] ? std::min(time, targets.back()) : targets.back();
    }
    return Schedule(follow(targets, fastest.among()).listed_past(4).lengths());
  }

  Rational profit(const Schedule& schedule) const {
    Rational total;
    for (const double time : times) {
      total += schedule.profit(outward::exact(time)).coefficient() / 4;
    }
    return total;
  }
};

/// Whether the finishes from the last before 1/8 on lie in cells that may follow one another.
bool holds_path(const CellGraph& graph, const Schedule& schedule) {
  const auto cells = graph.cells();
  const CellGraph::Cell* before = nullptr;
  const std::vector<Rational>& finishes = schedule.finishes();
  for (std::size_t i = 0; i < finishes.size(); ++i) {
    if (i + 1 < finishes.size() && finishes[i + 1] <= q("1/8")) {
      continue;
    }
    const auto cell = std::ranges::find_if(cells, [&](const CellGraph::Cell& c) {
      return outward::exact(c.low) < finishes[i] && finishes[i] <= outward::exact(c.high);
    });
    const auto index = static_cast<std::size_t>(cell - cells.begin());
    if ((cell == cells.end()) != (finishes[i] > 4) ||
        (before != nullptr && before != cells.data() + index &&
         (index < before->next || index >= before->next_end))) {
      return false;
    }
    if (cell == cells.end()) {
      return true;
    }
    before = &*cell;
  }
  return false;
}

/// The best path from a cell on, by trying every step in exact arithmetic; −1 if there is none.
Rational plain_best_path(std::span<const CellGraph::Cell> cells, std::size_t at,
                         const Rational& length, const Rational& robustness) {
  Rational best = -1;
  for (std::size_t k = cells[at].next; k < cells[at].next_end; ++k) {
    const bool last = k == cells.size();
    if (outward::exact(last ? 4 : cells[k].low) <= robustness * length * (1 + ldexp(1, -48))) {
      const Rational later = last ? 0
                                  : plain_best_path(cells, k,
                                                    std::min(outward::exact(cells[k].high) -
                                                                 outward::exact(cells[at].low),
                                                             outward::exact(cells[k].longest)),
                                                    robustness);
      const Rational mass = outward::exact(cells[at].survival - (last ? 0 : cells[k].survival));
      best = later < 0 ? best : std::max(best, length * mass + later);
    }
  }
  return best;
}

TEST(CellGraph, RoundsTheBestPathUp) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const CellProblem problem(random);
    CellGraph graph = problem.graph(1.3);
    Rational best;
    for (std::size_t i = 0; i < graph.cells().size(); ++i) {
      best =
          std::max(best, plain_best_path(graph.cells(), i, outward::exact(graph.cells()[i].longest),
                                         problem.fastest.among().robustness));
    }
    const Rational bound = outward::exact(graph.solve());
    EXPECT_GE(bound, best);
    EXPECT_LE(bound, best + q("1e-12"));
  }
}

TEST(CellGraph, KeepsEveryScheduleThatBeatsWhatWasPruned) {
  Random random(2);
  for (int trial = 0; trial < 150; ++trial) {
    const CellProblem problem(random);
    Schedule schedule = problem.schedule(random);
    for (int rival = 0; rival < trial % 8; ++rival) {
      const Schedule other = problem.schedule(random);
      schedule = problem.profit(other) > problem.profit(schedule) ? other : schedule;
    }
    const Rational profit = problem.profit(schedule);
    CellGraph graph = problem.graph(1 + trial % 5);
    for (int round = 0; round < 4; ++round) {
      ASSERT_TRUE(holds_path(graph, schedule)) << trial << " " << round;
      ASSERT_GE(outward::exact(graph.solve()), profit) << trial << " " << round;
      graph.prune(outward::down(profit) - 1e-12);
      graph = graph.refined(std::vector<double>(graph.cells().size(), 1.5 + round));
      graph.measure();
    }
  }
}

TEST(CellGraph, PrunesAllAtItsBoundAndMostJustBelow) {
  Random random(3);
  const CellProblem problem(random);
  CellGraph graph = problem.graph(40);
  const std::size_t pairs = graph.pairs();
  const double bound = graph.solve();
  graph.prune(0.999 * bound);
  EXPECT_LT(graph.pairs(), pairs / 2);
  EXPECT_EQ(graph.solve(), bound);
  graph.prune(bound * (1 + 1e-12));
  EXPECT_EQ(graph.solve(), 0);
}

TEST(CellGraph, LeavesACellWithAFactorOfOneAsItIs) {
  Random random(6);
  const CellProblem problem(random);
  const CellGraph even = problem.graph(6);
  // Every other cell is cut up, so that neighbours differ in width.
  std::vector<double> factors;
  while (factors.size() < even.cells().size()) {
    factors.push_back(factors.size() % 2 == 0 ? 1 : 3);
  }
  const CellGraph uneven = even.refined(factors);
  ASSERT_EQ(uneven.cells().size(),
            static_cast<std::size_t>(std::reduce(factors.begin(), factors.end())));
  const CellGraph same = uneven.refined(std::vector<double>(uneven.cells().size(), 1));
  EXPECT_TRUE(std::ranges::equal(same.cells(), uneven.cells(), {}, &CellGraph::Cell::high,
                                 &CellGraph::Cell::high));
}

TEST(CellGraph, HasASurvivingSketchAboveEverySchedule) {
  Random random(8);
  for (int trial = 0; trial < 40; ++trial) {
    const CellProblem problem(random);
    Schedule schedule = problem.schedule(random);
    for (int rival = 0; rival < 30; ++rival) {
      const Schedule other = problem.schedule(random);
      schedule = problem.profit(other) > problem.profit(schedule) ? other : schedule;
    }
    CellGraph graph = problem.graph(8);
    graph.solve();
    graph.prune(outward::down(problem.profit(schedule)) - 1e-12);
    // The graph is in units of 2^unit, and the assignments are in plain times.
    const long unit = 5L * (trial % 3 - 1);
    const FirstClass& among = problem.fastest.among();
    const Fastest fastest({ldexp(among.first, unit), among.robustness}, unit, 4);
    std::vector<Rational> times;
    std::ranges::transform(problem.times, std::back_inserter(times),
                           [&](double time) { return outward::exact(time, unit); });
    const Tails tails(Points::equally_likely(times));
    EXPECT_FALSE(surviving_assignments(graph, fastest, tails, unit, 0));
    Rational upper_bound;
    Rational attained;
    for (const Assignment& assignment : surviving_assignments(graph, fastest, tails, unit, 5000)
                                            .value_or(std::vector<Assignment>())) {
      if (const Rational bound = ldexp(profit_upper_bound(assignment, fastest), -unit);
          bound > upper_bound) {
        upper_bound = bound;
        attained =
            problem.profit(realise(assignment, fastest).completed(fastest).scaled(ldexp(1, -unit)));
      }
    }
    EXPECT_GE(upper_bound, problem.profit(schedule)) << trial;
    EXPECT_GE(upper_bound, attained) << trial;
    EXPECT_LE(upper_bound, attained + q("1e-9")) << trial;
  }
}

TEST(Envelope, GivesTheHighestLineRoundedUp) {
  Random random(4);
  for (int trial = 0; trial < 200; ++trial) {
    // Few distinct values make ties, and large ones test the range.
    const long unit = trial % 2 == 0 ? 1L << 55 : (1L << 55) - 12345;
    Envelope envelope;
    envelope.reset(12);
    std::vector<std::pair<long, long>> lines;
    for (long slope = -12 * unit, x = -12 * unit; lines.size() < 12;) {
      slope += random.between(0, 2) * unit;
      x += random.between(0, 2) * unit;
      lines.emplace_back(slope, random.between(0, 6) * unit / 3);
      envelope.add(slope, lines.back().second);
      Rational highest = -ldexp(1, 64);
      for (const auto& [a, b] : lines) {
        highest = std::max(highest, ldexp(Rational(a) * x, -Envelope::point) + b);
      }
      ASSERT_EQ(Rational(envelope.at(x)), floor(highest) + 1);
    }
  }
}

TEST(Fastest, RoundsWhatNoDoubleHoldsToItsSafeSide) {
  for (const Rational& robustness : {q("13/3"), q("5.1"), q("50/7")}) {
    const Fastest fastest({q("1/3"), robustness}, 0, 1000);
    EXPECT_GT(outward::exact(fastest.robustness()), robustness);
    // Below the smaller root of ζ² − Rζ + R.
    const Rational growth = outward::exact(fastest.growth());
    EXPECT_TRUE(growth < 2 && growth * growth > robustness * (growth - 1));
    for (std::size_t i = 0; i < fastest.schedule().finishes().size(); ++i) {
      const Rational& finish = fastest.schedule().finishes()[i];
      const double before = outward::down(finish);
      EXPECT_TRUE(outward::exact(before) == finish || fastest.index_after(before) == i) << i;
    }
  }
}

TEST(Fastest, BoundsEveryContractOfTheClass) {
  Random random(5);
  for (int trial = 0; trial < 100; ++trial) {
    const CellProblem problem(random);
    const Schedule schedule =
        trial % 2 == 0 ? problem.fastest.schedule() : problem.schedule(random);
    for (std::size_t i = 0; i < schedule.lengths().size(); ++i) {
      const Rational& finish = schedule.finishes()[i];
      const Rational rho = finish / schedule.lengths()[i];
      for (const std::size_t index :
           {problem.fastest.index_after(outward::down(outward::down(finish))),
            problem.fastest.index_for(outward::down(schedule.lengths()[i]))}) {
        EXPECT_LE(index, i);
        EXPECT_LE(outward::exact(problem.fastest.ratio(index)), rho);
        EXPECT_TRUE(trial % 2 == 1 ||
                    outward::exact(problem.fastest.ratio(index)) > rho - q("1e-15"));
      }
    }
  }
}

}  // namespace
}  // namespace consched
