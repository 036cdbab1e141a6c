// If the times only move earlier, the least profit within a radius η is the largest, over all
// multipliers, of a Lagrangian's gains less multiplier·η. Both the multiplier and the schedule are
// thus maximised, so ranges of multipliers are searched like cells of time.

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/refinement.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/plan/first/tolerance/lagrangian_paths.hpp"
#include "consched/plan/first/tolerance/primal_heuristic.hpp"

namespace consched {
namespace {

/// Eight bytes each, on every thread.
constexpr std::size_t most_lagrangian_pairs = 10'000'000;

/// About what a path gains from the width of its cells.
double cell_error(const std::vector<LagrangianPaths::Contract>& path,
                  const Lagrangian& lagrangian) {
  double total = 0;
  for (const auto& [low, high, rise] : path) {
    total += lagrangian.gain(low, rise) * (high / low - 1) / 2;
  }
  return total;
}

/// Cuts cells finer for as long as that lowers a bound.
class Refining {
 public:
  /// `excess` is by how much the bound exceeds the best schedule, and `allowed` by how much it may.
  std::optional<CellGraph> next(const CellGraph& graph, double excess, double allowed) {
    // Against a large radius the stretches of a Lagrangian overlap, and no cells mend what that
    // costs.
    stalls_ = excess > 0.95 * before_ ? stalls_ + 1 : 0;
    if (stalls_ > 3) {
      return std::nullopt;
    }
    const double wanted = std::clamp(1.1 * excess / allowed, 1.15, 1.5);
    refinement_.raise(excess > std::exchange(before_, excess) / 1.15 ? wanted : 1);
    return affordable(graph, refinement_.factors(graph, wanted), most_lagrangian_pairs);
  }

 private:
  Refinement refinement_;
  double before_ = 8;
  int stalls_ = 0;
};

/// A range of multipliers, with the paths that may still beat the best schedule at one of them.
struct MultiplierRange {
  double least;
  double most;
  CellGraph graph;
  /// At least the gains of those paths at the highest multiplier.
  double gains;
  Refining refining;
};

class LagrangianSearch {
 public:
  LagrangianSearch(const Distribution& distribution, const FirstClass& among, double radius,
                   double goal, const MostProfit& plain)
      : distribution_(&distribution),
        radius_(radius),
        goal_(goal),
        unmoved_(distribution.start / 8),
        steps_(
            distribution,
            goal / 8 * std::min(ldexp(plain.upper_bound, -distribution.unit).approximate(), 1.0)),
        fastest_(among, distribution.unit, distribution.end),
        heuristic_(steps_, fastest_, distribution.unit, distribution.end, radius) {
    best_ = heuristic_.scored({0, plain.schedule.finishes().front(), plain.schedule.lengths()});
    CellGraph graph(
        fastest_, [this](double time) { return steps_.survival(time); },
        outward::down(unmoved_ / fastest_.robustness()), distribution.end, 8);
    graph.measure();
    // No multiplier above this leaves any profit.
    const double gains = outward::up(ldexp(plain.upper_bound, -distribution.unit));
    open_.push_back({0, outward::up(gains / radius), std::move(graph), gains});
  }

  /// Works on the ranges with the highest bounds. Returns the pairs of cells that this took, or
  /// nothing if it is finished.
  std::optional<std::size_t> round() {
    const double enough = std::max(best_.profit * (1 + goal_) - distribution_->outside, closed_);
    const double highest = upper_bound();
    const auto chosen = std::ranges::stable_partition(open_, [&](const MultiplierRange& range) {
      return bound(range) - best_.profit < 0.7 * (highest - best_.profit) || bound(range) <= enough;
    });
    if (chosen.empty()) {
      return std::nullopt;
    }
    std::size_t pairs = 0;
    for (const MultiplierRange& range : chosen) {
      // Even a tiny graph has a cost.
      pairs += range.graph.pairs() + 2'000;
    }
    std::vector<Outcome> outcomes(chosen.size());
    parallel_for(chosen.size(), [&](std::size_t i, std::size_t) {
      outcomes[i] = advanced(std::move(chosen.begin()[static_cast<std::ptrdiff_t>(i)]), enough);
    });
    open_.erase(chosen.begin(), chosen.end());
    closed_ = std::max(closed_, enough);
    for (Outcome& outcome : outcomes) {
      best_.offer(std::move(outcome.found));
      closed_ = std::max(closed_, outcome.given_up);
      std::ranges::move(outcome.ranges, std::back_inserter(open_));
    }
    return pairs;
  }

  double gap() const { return (upper_bound() + distribution_->outside) / best_.profit - 1; }

  MostProfit result() const {
    return {
        best_.candidate.completed(fastest_),
        outward::exact(outward::up(upper_bound() + distribution_->outside), distribution_->unit)};
  }

 private:
  struct Outcome {
    std::vector<MultiplierRange> ranges;
    Incumbent found;
    /// The bound of a range that can be cut no further.
    double given_up = 0;
  };

  /// The gains rise with the multiplier.
  double bound(const MultiplierRange& range) const {
    return outward::up(range.gains - outward::down(range.least * radius_));
  }

  double upper_bound() const {
    double highest = closed_;
    for (const MultiplierRange& range : open_) {
      highest = std::max(highest, bound(range));
    }
    return highest;
  }

  /// Bounds a range, splits off its lower multipliers, and prunes and cuts the cells of the rest.
  Outcome advanced(MultiplierRange range, double enough) const {
    const Lagrangian lagrangian(steps_, range.most);
    LagrangianPaths paths(range.graph, lagrangian, unmoved_);
    range.gains = std::min(range.gains, std::max(paths.worth(), 0.0));
    Outcome outcome;
    const double excess = paths.worth() - range.most * radius_ - best_.profit;
    // The bound's own error, which the excess understates at a multiplier far from the best.
    double blur = excess;
    if (bound(range) > enough) {
      const auto path = paths.best_path();
      blur = std::max(blur, cell_error(path, lagrangian));
      if (excess > 0) {
        outcome.found =
            heuristic_.along(path, lagrangian, excess / static_cast<double>(16 * path.size()));
      }
    }
    const double allowed = enough - best_.profit;
    while (bound(range) > enough &&
           (range.most - range.least) * radius_ > std::max(0.7 * blur, 0.45 * allowed)) {
      const double middle = range.least > 0 ? std::sqrt(range.least * range.most) : range.most / 8;
      const std::vector<double> same(range.graph.cells().size(), 1);
      outcome.ranges.push_back({std::exchange(range.least, middle), middle,
                                range.graph.refined(same), range.gains, range.refining});
    }
    if (bound(range) <= enough) {
      return outcome;
    }
    paths.prune(outward::down(enough + outward::down(range.least * radius_)));
    if (range.graph.cells().empty()) {
      return outcome;
    }
    auto finer = range.refining.next(range.graph, blur, 0.55 * allowed);
    if (finer) {
      range.graph = std::move(*finer);
      range.graph.measure();
      outcome.ranges.push_back(std::move(range));
    } else {
      outcome.given_up = bound(range);
    }
    return outcome;
  }

  const Distribution* distribution_;
  double radius_;
  double goal_;
  double unmoved_;
  SurvivalSteps steps_;
  Fastest fastest_;
  PrimalHeuristic heuristic_;
  Incumbent best_;
  std::vector<MultiplierRange> open_;
  /// At least the bound of all that was dropped.
  double closed_ = 0;
};

}  // namespace

MostProfit most_kept_profit(const Distribution& distribution, const FirstClass& among,
                            const Rational& radius, const Rational& gap, const MostProfit& plain,
                            const Progress& progress, Patience patience) {
  const double goal = std::clamp(0.8 * gap.approximate(), 1e-9, 0.5);
  LagrangianSearch search(distribution, among, outward::down(ldexp(radius, -distribution.unit)),
                          goal, plain);
  // In pairs of cells, over all rounds. A coarse search needs few.
  const auto most_work = static_cast<std::size_t>(patience * std::clamp(5e4 / goal, 2e6, 4.5e7));
  std::size_t work = 0;
  for (std::optional<std::size_t> more; work < most_work && (more = search.round());) {
    work += *more;
    if (progress) {
      const double share = std::clamp(std::log(search.gap()) / std::log(goal), 0.0, 0.99);
      progress(static_cast<std::size_t>(100 * share), 100);
    }
  }
  return search.result();
}

}  // namespace consched
