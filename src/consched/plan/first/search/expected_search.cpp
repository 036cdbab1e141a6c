#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "consched/plan/first/search/assignments.hpp"
#include "consched/plan/first/search/cell_graph.hpp"
#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/search/quota.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/plan/first/search/sketch.hpp"

namespace consched {
namespace {

/// Eight bytes each.
constexpr std::size_t most_searched_pairs = 80'000'000;
/// Below this a round costs next to nothing.
constexpr std::size_t few_pairs = 50'000;
constexpr int most_rounds = 80;
constexpr double finest_gap = 1e-12;

/// The best schedule so far. Its profit is an estimate, which only steers.
class BestSoFar {
 public:
  BestSoFar(const Outlook& outlook, const Ramp& ramp) : outlook_(&outlook), ramp_(&ramp) {}

  /// Tries the path with each deadline as far put off as costs at most `slack` in profit. Cells are
  /// wide where little is earned, and deadlines taken from them would hold back the rest.
  void try_path(const std::vector<CellGraph::Cell>& path, double slack) {
    Sketch sketch{ramp_->index_after(path.front().low)};
    for (std::size_t i = 0; i < path.size() && (i == 0 || path[i].chance > 0); ++i) {
      const CellGraph::Cell& cell = path[i];
      const double delay = slack > 0 ? cheap_delay(cell, slack) : 1;
      const Rational most = std::min(deadline(cell.low * delay, cell.high * delay),
                                     outward::exact(2 * cell.high, outlook_->unit));
      sketch.contracts.push_back({most / 8, most, cell.chance});
    }
    try_sketch(sketch);
  }

  void try_sketch(const Sketch& sketch) {
    Draft found = realise(sketch, *ramp_);
    if (const double earned = estimate(found);
        draft_.lengths.empty() || earned > profit_ * (1 + 1e-14)) {
      draft_ = std::move(found);
      profit_ = earned;
    }
  }

  double profit() const { return profit_; }
  EndlessSchedule schedule() const { return draft_.completed(*ramp_); }

 private:
  /// An exact time to finish by, at which all that outlives `low` is still there.
  Rational deadline(double low, double high) const {
    const Rational from = outward::exact(low, outlook_->unit);
    const Rational until = outward::exact(high, outlook_->unit);
    const auto corner = outlook_->corner ? outlook_->corner(from) : std::nullopt;
    return corner && (*corner <= until || outlook_->discrete != nullptr)
               ? *corner
               : short_decimal(from - std::min(until - from, from) / 8, from);
  }

  double cheap_delay(const CellGraph::Cell& cell, double slack) const {
    int halvings = 0;
    for (int step = 16; step > 0; step /= 2) {
      const double later = cell.low * (1 + std::ldexp(1.0, -halvings - step));
      halvings += cell.longest * (cell.chance - outlook_->chance(later)) > slack ? step : 0;
    }
    return halvings == 31 ? 1 : 1 + std::ldexp(1.0, -halvings - 1);
  }

  double estimate(const Draft& draft) const {
    const long unit = outlook_->unit;
    const Rational end = outward::exact(outlook_->end, unit);
    Rational finish = draft.first_finish;
    Rational length = draft.lengths.front();
    double total = 0;
    double before = 0;
    for (std::size_t i = 1; finish <= end; ++i) {
      const double chance =
          outlook_->discrete != nullptr
              ? outlook_->discrete->chance_from(finish).approximate()
              : outlook_->chance(outward::down(outward::down(ldexp(finish, -unit))));
      const double longest = outward::down(ldexp(length, -unit));
      total += (longest - std::exchange(before, longest)) * chance;
      length = i < draft.lengths.size() ? draft.lengths[i]
                                        : next_length(length, finish, ramp_->among().robustness);
      finish += length;
    }
    return total;
  }

  const Outlook* outlook_;
  const Ramp* ramp_;
  Draft draft_;
  double profit_ = 0;
};

/// A bound on the paths that are left, if they have so few sketches that each can be solved.
std::optional<double> settle(const CellGraph& graph, const Outlook& outlook, const Ramp& ramp,
                             BestSoFar& best) {
  const auto sketches = outlook.discrete != nullptr
                            ? surviving_sketches(graph, ramp, *outlook.discrete, outlook.unit, 48)
                            : std::nullopt;
  if (!sketches) {
    return std::nullopt;
  }
  double ceiling = 0;
  for (const Sketch& sketch : *sketches) {
    const double bound = outward::up(ldexp(profit_ceiling(sketch, ramp), -outlook.unit));
    ceiling = std::max(ceiling, bound);
    if (bound > best.profit() * (1 + finest_gap)) {
      best.try_sketch(sketch);
    }
  }
  return ceiling;
}

}  // namespace

MostProfit most_profit(const Outlook& outlook, const FirstClass& among, const Rational& gap,
                       const Progress& progress) {
  const Ramp ramp(among, outlook.unit, outlook.end);
  // The last finish up to `start` is later than start/r, and a path may begin there.
  CellGraph graph(ramp, outlook.chance, outward::down(outlook.start / ramp.robustness()),
                  outlook.end, 12);
  BestSoFar best(outlook, ramp);
  Quota quota;
  const double goal = std::max(0.98 * gap.approximate(), finest_gap);
  double ceiling = 8;
  const auto reached = [&] { return (ceiling + outlook.outside) / best.profit() - 1; };
  const auto finished = [&] {
    // Discrete advice has a best vertex, which is worth a little more work than the gap asks for.
    const bool worth_more = outlook.discrete != nullptr && graph.pairs() <= few_pairs;
    return reached() <= (worth_more ? std::min(goal, 1e-9) : goal) ||
           ceiling - best.profit() < std::max(outlook.outside / 20, finest_gap);
  };
  double pruned = 0;
  double before = 1;
  bool flat = false;
  for (int round = 0; round < most_rounds; ++round) {
    graph.measure();
    const double worth = graph.solve();
    ceiling = std::min(ceiling, std::max(worth, pruned));
    if (worth > pruned) {
      const std::vector<CellGraph::Cell> path = graph.best_path();
      best.try_path(path, 0);
      best.try_path(path, (ceiling - best.profit()) / static_cast<double>(8 * path.size()));
    }
    if (finished()) {
      break;
    }
    pruned = best.profit();
    const std::size_t unpruned = graph.cells().size();
    graph.prune(pruned);
    ceiling = std::min(ceiling, std::max(settle(graph, outlook, ramp, best).value_or(8), pruned));
    if (finished()) {
      break;
    }
    if (progress) {
      const double share = std::clamp(std::log(reached()) / std::log(goal), 0.0, 0.99);
      progress(static_cast<std::size_t>(100 * share), 100);
    }
    // Where many schedules are as good as the best, only larger quotas close the gap.
    flat = reached() > before / 1.4 || (flat && 4 * graph.cells().size() > 3 * unpruned);
    before = reached();
    // The gap is of first order in the width of the cells.
    const double wanted = before <= goal ? 3 : std::clamp(1.1 * before / goal, 1.25, 3.0);
    quota.raise(flat ? std::min(wanted, 2.0) : 1);
    auto finer = affordable(graph, quota.factors(graph.cells(), wanted), most_searched_pairs);
    if (!finer) {
      break;
    }
    graph = std::move(*finer);
  }
  if (progress) {
    progress(100, 100);
  }
  return {best.schedule(), outward::exact(outward::up(ceiling + outlook.outside), outlook.unit)};
}

}  // namespace consched
