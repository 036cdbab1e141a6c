#include "consched/plan/first/search/enumeration.hpp"

#include <algorithm>
#include <utility>

#include "consched/number/outward.hpp"

namespace consched {
namespace {

/// Walks through the graph by the gaps between the advised times, in each of which all finishes
/// serve the same times.
class AssignmentWalk {
 public:
  AssignmentWalk(std::span<const CellGraph::Cell> cells, const Fastest& fastest, const Tails& tails,
                 long unit, std::size_t most)
      : cells_(cells),
        fastest_(&fastest),
        tails_(&tails),
        unit_(unit),
        steps_left_(8 * most),
        most_(most) {}

  /// Adds every way to go on with a finish in the cells from `first` to before `end`, or to stop.
  /// False if that is too many.
  bool extend(std::size_t first, std::size_t end) {
    bool stops = end > cells_.size();
    end = std::min(end, cells_.size());
    for (Rational from; first < end;) {
      from = std::max(from, time(cells_[first].low));
      const std::optional<Rational> deadline = gap_end(from);
      if (!deadline) {
        stops = true;
        break;
      }
      if (!finish_between(from, *deadline, first, end)) {
        return false;
      }
      from = *deadline;
      const double passed = outward::down(ldexp(from, -unit_));
      while (first < end && cells_[first].high <= passed) {
        ++first;
      }
    }
    if (stops && !assignment_.contracts.empty()) {
      found_.push_back(assignment_);
    }
    return found_.size() <= most_;
  }

  std::vector<Assignment> found() && { return std::move(found_); }

 private:
  Rational time(double value) const { return outward::exact(value, unit_); }

  /// The next advised time; for the first contract, the next finish of the fastest schedule if that
  /// is sooner.
  std::optional<Rational> gap_end(const Rational& from) {
    std::optional<Rational> end = tails_->first_after(from);
    const std::vector<Rational>& finishes = fastest_->schedule().finishes();
    const auto next = std::ranges::upper_bound(finishes, from);
    if (end && assignment_.contracts.empty() && next != finishes.end()) {
      assignment_.index = static_cast<std::size_t>(next - finishes.begin());
      return std::min(*end, *next);
    }
    return assignment_.contracts.empty() ? std::nullopt : end;
  }

  bool finish_between(const Rational& from, const Rational& deadline, std::size_t first,
                      std::size_t end) {
    if (steps_left_-- == 0) {
      return false;
    }
    const double until = outward::up(ldexp(deadline, -unit_));
    std::size_t next = cells_.size();
    std::size_t next_end = 0;
    double high = 0;
    for (std::size_t i = first; i < end && cells_[i].low < until; ++i) {
      high = cells_[i].high;
      if (cells_[i].next < cells_[i].next_end) {
        next = std::min(next, cells_[i].next);
        next_end = std::max(next_end, cells_[i].next_end);
      }
    }
    assignment_.contracts.push_back(
        {from, std::min(deadline, time(high)), outward::up(tails_->survival_after(from, 64))});
    const bool few = extend(next, next_end);
    assignment_.contracts.pop_back();
    return few;
  }

  std::span<const CellGraph::Cell> cells_;
  const Fastest* fastest_;
  const Tails* tails_;
  long unit_;
  std::size_t steps_left_;
  std::size_t most_;
  Assignment assignment_;
  std::vector<Assignment> found_;
};

}  // namespace

std::optional<std::vector<Assignment>> surviving_assignments(const CellGraph& graph,
                                                             const Fastest& fastest,
                                                             const Tails& tails, long unit,
                                                             std::size_t most) {
  const bool narrow = std::ranges::all_of(graph.cells(), [&](const CellGraph::Cell& cell) {
    return cell.high < outward::down(cell.low * fastest.growth());
  });
  AssignmentWalk walk(graph.cells(), fastest, tails, unit, most);
  if (narrow && walk.extend(0, graph.cells().size())) {
    return std::move(walk).found();
  }
  return std::nullopt;
}

}  // namespace consched
