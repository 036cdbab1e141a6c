#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/cell_graph.hpp"
#include "consched/plan/first/search/enumeration.hpp"
#include "consched/plan/first/search/refinement.hpp"
#include "consched/plan/first/search/searches.hpp"

namespace consched {
namespace {

/// Eight bytes each.
constexpr std::size_t most_searched_pairs = 80'000'000;
/// Below this a round costs next to nothing.
constexpr std::size_t few_pairs = 50'000;
constexpr int most_rounds = 80;
constexpr double finest_gap = 1e-12;
constexpr double first_cells_an_octave = 12;
/// Past this many, linear programs for each would cost more than finer cells.
constexpr std::size_t most_assignments = 48;
/// No expected profit reaches this, in a unit in which the mean is at most 4.
constexpr double no_bound = 8;

/// An exact time to finish by, at which all that outlives `low` is still there.
Rational deadline_in(const Distribution& distribution, double low, double high) {
  const Rational from = outward::exact(low, distribution.unit);
  const Rational until = outward::exact(high, distribution.unit);
  const auto corner = distribution.corner ? distribution.corner(from) : std::nullopt;
  return corner && (*corner <= until || distribution.discrete != nullptr)
             ? *corner
             : short_decimal(from - std::min(until - from, from) / 8, from);
}

/// The factor by which a finish in the cell can be put off for at most `slack` in profit.
double cheap_delay(const Distribution& distribution, const CellGraph::Cell& cell, double slack) {
  int halvings = 0;
  for (int step = 16; step > 0; step /= 2) {
    const double later = cell.low * (1 + std::ldexp(1.0, -halvings - step));
    halvings += cell.longest * (cell.survival - distribution.survival(later)) > slack ? step : 0;
  }
  return halvings == 31 ? 1 : 1 + std::ldexp(1.0, -halvings - 1);
}

/// Cells are wide where little is earned, and deadlines taken from them would hold back the rest.
/// So each deadline is as far put off as costs at most `slack` in profit.
Assignment assignment_along(const std::vector<CellGraph::Cell>& path,
                            const Distribution& distribution, const Fastest& fastest,
                            double slack) {
  Assignment assignment{fastest.index_after(path.front().low)};
  for (std::size_t i = 0; i < path.size() && (i == 0 || path[i].survival > 0); ++i) {
    const CellGraph::Cell& cell = path[i];
    const double delay = slack > 0 ? cheap_delay(distribution, cell, slack) : 1;
    const Rational most = std::min(deadline_in(distribution, cell.low * delay, cell.high * delay),
                                   outward::exact(2 * cell.high, distribution.unit));
    assignment.contracts.push_back({most / 8, most, cell.survival});
  }
  return assignment;
}

Incumbent realised(const Assignment& assignment, const Distribution& distribution,
                   const Fastest& fastest) {
  Incumbent found{realise(assignment, fastest)};
  for (const auto& [finish, time, profit] :
       found.candidate.rises(fastest, distribution.unit, distribution.end)) {
    found.profit += profit * (distribution.discrete != nullptr
                                  ? distribution.discrete->survival_from(finish).approximate()
                                  : distribution.survival(outward::down(time)));
  }
  return found;
}

/// A bound on the paths that are left, if they have so few assignments that each can be solved.
std::optional<double> settle(const CellGraph& graph, const Distribution& distribution,
                             const Fastest& fastest, Incumbent& best) {
  const auto assignments = distribution.discrete != nullptr
                               ? surviving_assignments(graph, fastest, *distribution.discrete,
                                                       distribution.unit, most_assignments)
                               : std::nullopt;
  if (!assignments) {
    return std::nullopt;
  }
  double upper_bound = 0;
  for (const Assignment& assignment : *assignments) {
    const double bound =
        outward::up(ldexp(profit_upper_bound(assignment, fastest), -distribution.unit));
    upper_bound = std::max(upper_bound, bound);
    if (bound > best.profit * (1 + finest_gap)) {
      best.offer(realised(assignment, distribution, fastest));
    }
  }
  return upper_bound;
}

}  // namespace

MostProfit most_profit(const Distribution& distribution, const FirstClass& among,
                       const Rational& gap, const Progress& progress) {
  const Fastest fastest(among, distribution.unit, distribution.end);
  // The last finish up to `start` is later than start/r, and a path may begin there.
  CellGraph graph(fastest, distribution.survival,
                  outward::down(distribution.start / fastest.robustness()), distribution.end,
                  first_cells_an_octave);
  Incumbent best;
  Refinement refinement;
  const double goal = std::max(0.98 * gap.approximate(), finest_gap);
  double upper_bound = no_bound;
  const auto reached = [&] { return (upper_bound + distribution.outside) / best.profit - 1; };
  const auto finished = [&] {
    // Discrete advice has a best vertex, which is worth a little more work than the gap asks for.
    const bool worth_more = distribution.discrete != nullptr && graph.pairs() <= few_pairs;
    return reached() <= (worth_more ? std::min(goal, 1e-9) : goal) ||
           upper_bound - best.profit < std::max(distribution.outside / 20, finest_gap);
  };
  double pruned = 0;
  double before = 1;
  bool flat = false;
  for (int round = 0; round < most_rounds; ++round) {
    graph.measure();
    const double worth = graph.solve();
    upper_bound = std::min(upper_bound, std::max(worth, pruned));
    if (worth > pruned) {
      const std::vector<CellGraph::Cell> path = graph.best_path();
      best.offer(realised(assignment_along(path, distribution, fastest, 0), distribution, fastest));
      const double slack = (upper_bound - best.profit) / static_cast<double>(8 * path.size());
      best.offer(
          realised(assignment_along(path, distribution, fastest, slack), distribution, fastest));
    }
    if (finished()) {
      break;
    }
    pruned = best.profit;
    const std::size_t unpruned = graph.cells().size();
    graph.prune(pruned);
    upper_bound =
        std::min(upper_bound,
                 std::max(settle(graph, distribution, fastest, best).value_or(no_bound), pruned));
    if (finished()) {
      break;
    }
    if (progress) {
      const double share = std::clamp(std::log(reached()) / std::log(goal), 0.0, 0.99);
      progress(static_cast<std::size_t>(100 * share), 100);
    }
    // Where many schedules are as good as the best, only larger numbers of cells close the gap.
    flat = reached() > before / 1.4 || (flat && 4 * graph.cells().size() > 3 * unpruned);
    before = reached();
    // The gap is of first order in the width of the cells.
    const double wanted = before <= goal ? 3 : std::clamp(1.1 * before / goal, 1.25, 3.0);
    refinement.raise(flat ? std::min(wanted, 2.0) : 1);
    auto finer = affordable(graph, refinement.factors(graph.cells(), wanted), most_searched_pairs);
    if (!finer) {
      break;
    }
    graph = std::move(*finer);
  }
  if (progress) {
    progress(100, 100);
  }
  return {best.candidate.completed(fastest),
          outward::exact(outward::up(upper_bound + distribution.outside), distribution.unit)};
}

}  // namespace consched
