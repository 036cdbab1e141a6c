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
constexpr double most_searched_pairs = 8e7;
/// Below this a round costs next to nothing.
constexpr std::size_t few_pairs = 50'000;
constexpr int most_rounds = 80;
/// In pairs of cells, over all rounds.
constexpr double usual_work = 2.5e8;
constexpr double finest_gap = 1e-12;
/// Whoever allows more than this only wants an estimate.
constexpr double rough_gap = 0.02;
constexpr double first_cells_an_octave = 12;
/// Past this many, linear programs for each would cost more than finer cells.
constexpr std::size_t most_assignments = 48;
constexpr std::size_t most_knots_to_settle = 64;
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
    halvings +=
        distribution.worth(cell.longest) * (cell.survival - distribution.survival(later)) > slack
            ? step
            : 0;
  }
  return halvings == 31 ? 1 : 1 + std::ldexp(1.0, -halvings - 1);
}

/// A concave model of the worth around the lengths from `low` to `high`. Past the knots on either
/// side, where the lines no longer hold, it makes a move not worth while.
std::vector<Worth::Line> local_model(const Worth& worth, const Rational& low,
                                     const Rational& high) {
  constexpr std::size_t most_lines = 3;
  constexpr std::size_t most_knots = 12;
  // A range with many knots comes from wide cells, and its chord is model enough.
  if (worth.knot_before(high) > worth.knot_before(low) + most_knots) {
    const Rational slope = (worth(high) - worth(low)) / (high - low);
    return {{worth(low) - slope * low, slope}};
  }
  std::vector<Worth::Line> lines = worth.lines_above(low, high, most_lines);
  const auto [first, last] = std::pair(lines.front(), lines.back());
  if (const std::size_t next = worth.knot_before(high) + 1;
      next < worth.knots().size() && last.slope.sign() > 0) {
    lines.push_back({last.height + last.slope * worth.knots()[next].length, 0});
  }
  if (const Worth::Knot& left = worth.knots()[worth.knot_before(low)]; left.worth.sign() > 0) {
    const Rational slope = 2 * first.slope + 4 * left.worth / left.length;
    lines.push_back({first.height + (first.slope - slope) * left.length, slope});
  }
  return lines;
}

/// Cells are wide where little is earned, and deadlines taken from them would hold back the rest.
/// So each deadline is as far put off as costs at most `slack` in profit.
Assignment assignment_along(const std::vector<CellGraph::Cell>& path,
                            const Distribution& distribution, const Fastest& fastest,
                            double slack) {
  const Worth& worth = distribution.worth.exact();
  Assignment assignment{fastest.index_after(path.front().low)};
  for (std::size_t i = 0; i < path.size() && (i == 0 || path[i].survival > 0); ++i) {
    const CellGraph::Cell& cell = path[i];
    const double delay = slack > 0 ? cheap_delay(distribution, cell, slack) : 1;
    const Rational most = std::min(deadline_in(distribution, cell.low * delay, cell.high * delay),
                                   outward::exact(2 * cell.high, distribution.unit));
    // The path counts the longest contract that its cells allow. A true one is a little shorter.
    const double longest =
        i == 0 ? cell.longest : std::min(cell.longest, cell.high - path[i - 1].low);
    const double doubt = cell.high - cell.low + (i == 0 ? 0 : path[i - 1].high - path[i - 1].low);
    const Rational shortest =
        outward::exact(std::max(longest - 2 * doubt, longest / 2), distribution.unit);
    assignment.contracts.push_back(
        {most / 8, most, cell.survival, 0,
         local_model(worth, shortest, outward::exact(longest, distribution.unit))});
    if (worth.ends_level() && shortest >= worth.knots().back().length) {
      break;
    }
  }
  return assignment;
}

/// With a profit below 0 if its first contract is too short for the class.
Incumbent scored(Candidate candidate, const Distribution& distribution, const Fastest& fastest) {
  const FirstClass& among = fastest.among();
  if (candidate.first_finish * among.first <
      among.shortest * fastest.schedule().finishes()[candidate.index]) {
    return {std::move(candidate), -1};
  }
  Incumbent found{std::move(candidate)};
  for (const auto& [finish, time, profit] :
       found.candidate.rises(fastest, distribution.unit, distribution.end, distribution.worth)) {
    found.profit += profit * (distribution.discrete != nullptr
                                  ? distribution.discrete->survival_from(finish).approximate()
                                  : distribution.survival(outward::down(time)));
  }
  return found;
}

/// A bound on the paths that are left, if they have so few assignments that each can be solved.
std::optional<double> settle(const CellGraph& graph, const Distribution& distribution,
                             const Fastest& fastest, Incumbent& best) {
  const Worth& worth = distribution.worth.exact();
  auto assignments =
      distribution.discrete != nullptr && worth.knots().size() <= most_knots_to_settle
          ? surviving_assignments(graph, fastest, *distribution.discrete, distribution.unit,
                                  most_assignments)
          : std::nullopt;
  if (!assignments) {
    return std::nullopt;
  }
  double upper_bound = 0;
  for (Assignment& assignment : *assignments) {
    bound_worth(assignment, fastest, worth);
    const double bound =
        outward::up(profit_upper_bound(assignment, fastest) / distribution.worth.unit());
    upper_bound = std::max(upper_bound, bound);
    if (bound > best.profit * (1 + finest_gap)) {
      best.offer(scored(realise(assignment, fastest), distribution, fastest));
    }
  }
  return upper_bound;
}

/// Chooses how much finer to cut each cell, by what the rounds so far did to the gap.
class CellCutting {
 public:
  CellCutting(double goal, bool may_have_steps) : goal_(goal), may_have_steps_(may_have_steps) {}

  /// `unpruned` is the number of cells that the graph had before it was pruned.
  std::vector<double> factors(const CellGraph& graph, const std::vector<CellGraph::Cell>& best_path,
                              double gap, std::size_t unpruned) {
    // Where many schedules are as good as the best, only larger numbers of cells close the gap.
    flat_ = gap > before_ / 1.4 || (flat_ && 4 * graph.cells().size() > 3 * unpruned);
    stuck_ = stuck_ || (gap > 0.95 * before_ && may_have_steps_);
    before_ = gap;
    // The gap is of first order in the width of the cells.
    const double wanted =
        gap <= goal_ ? 3 : std::clamp(1.1 * gap / goal_, 1.25, stuck_ ? 1.25 : 3.0);
    refinement_.raise(flat_ ? std::min(wanted, 2.0) : 1);
    std::vector<double> result = refinement_.factors(graph, wanted);
    if (stuck_) {
      sharpen(result, graph, best_path);
    }
    return result;
  }

 private:
  double goal_;
  bool may_have_steps_;
  Refinement refinement_;
  double before_ = 1;
  bool flat_ = false;
  bool stuck_ = false;
};

}  // namespace

MostProfit most_profit(const Distribution& distribution, const FirstClass& among,
                       const Rational& gap, const Progress& progress, Patience patience) {
  const Fastest fastest(among, distribution.unit, distribution.end);
  // The last finish up to `start` is later than start/r, and a path may begin there. If the class
  // lacks some ways up, paths must spell out their contracts from the first.
  const double start = outward::down(
      fastest.leads_anywhere() ? distribution.start / fastest.robustness() : fastest.shortest());
  CellGraph graph(fastest, distribution.survival, std::min(start, distribution.end / 2),
                  distribution.end, first_cells_an_octave, distribution.worth);
  Incumbent best;
  if (!distribution.worth.is_length()) {
    // There may be nothing to earn, and then no path to follow.
    const Rational first = std::clamp(ldexp(1, distribution.unit - 1), among.shortest, among.first);
    best = scored({0, first, {first}}, distribution, fastest);
  }
  const double goal = std::max(0.98 * gap.approximate(), finest_gap);
  double upper_bound = no_bound;
  const auto reached = [&] {
    const double most = upper_bound + distribution.outside;
    return distribution.worth.exact().ends_level() ? most - best.profit : most / best.profit - 1;
  };
  const auto finished = [&] {
    // Discrete advice has a best vertex, which is worth a little more work than the gap asks for.
    const bool worth_more =
        distribution.discrete != nullptr && graph.pairs() <= few_pairs && goal <= rough_gap;
    return reached() <= (worth_more ? std::min(goal, 1e-9) : goal) ||
           upper_bound - best.profit < std::max(distribution.outside / 20, finest_gap);
  };
  double pruned = 0;
  CellCutting cutting(goal, !distribution.worth.is_length());
  double work = 0;
  for (int round = 0; round < most_rounds; ++round) {
    work += static_cast<double>(graph.pairs());
    graph.measure();
    const double worth = graph.solve();
    upper_bound = std::min(upper_bound, std::max(worth, pruned));
    std::vector<CellGraph::Cell> path;
    if (worth > pruned) {
      path = graph.best_path();
      const auto try_path = [&](double slack) {
        best.offer(scored(realise(assignment_along(path, distribution, fastest, slack), fastest),
                          distribution, fastest));
      };
      // The linear program of a path takes about the cube of its length.
      work += std::pow(static_cast<double>(path.size()), 3) / 2;
      try_path(0);
      try_path((upper_bound - best.profit) / static_cast<double>(8 * path.size()));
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
    std::vector<double> factors = cutting.factors(graph, path, reached(), unpruned);
    const double left = std::clamp(patience * usual_work - work, 0.0, most_searched_pairs);
    auto finer = affordable(graph, std::move(factors), static_cast<std::size_t>(left));
    if (!finer) {
      break;
    }
    graph = std::move(*finer);
  }
  if (progress) {
    progress(100, 100);
  }
  return {
      best.candidate.completed(fastest),
      outward::exact(outward::up(upper_bound + distribution.outside)) * distribution.worth.unit()};
}

}  // namespace consched
