#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "consched/plan/first/search/fastest.hpp"
#include "consched/plan/first/search/scaled_worth.hpp"
#include "consched/plan/first/search/step_table.hpp"

namespace consched {

/// An upper bound on the expected worth of a class of schedules, by a dynamic program in integers.
///
/// Time is cut into cells (low, high]. A schedule maps to the path through the cells that hold its
/// finish times. A step of a path gets the longest contract, the largest survival and the easiest
/// constraint that its cells allow, so the path is worth at least as much as the schedule. Profit
/// before a path's first cell is not counted, nor what contracts add that finish after the last.
///
/// Times are in a unit in which the mean is at most 4.
class CellGraph {
 public:
  /// An upper bound on P(z > time).
  using Survival = std::function<double(double time)>;

  struct Cell {
    double low;
    double high;
    /// At least P(z > low), and never above that of an earlier cell.
    double survival = 1;
    /// No contract that finishes here is longer,
    double longest = 0;
    /// and none that comes just before such a one is shorter.
    double need = 0;
    /// The cells that may hold the next finish. The last cell stands for all later times.
    std::size_t next = 0;
    std::size_t next_end = 0;
    /// A path may begin here.
    bool opens = true;
  };

  /// Cells from `start` to `end`, at least one to an octave. `fastest` must outlive the graph.
  CellGraph(const Fastest& fastest, Survival survival, double start, double end,
            double cells_an_octave, ScaledWorth worth = ScaledWorth());

  std::span<const Cell> cells() const { return {cells_.data(), cells_.size() - 1}; }
  /// With the one that stands for all later times.
  std::span<const Cell> cells_and_end() const { return cells_; }
  std::size_t pairs() const;
  /// About how much the width of a cell can add to the bound, relative to the other cells.
  double stake(const Cell& cell) const;

  /// The worth of the best path, rounded up; 0 if none is left.
  double solve();
  /// After solve(): the cells of that path.
  std::vector<Cell> best_path() const;
  /// After solve(): drops the cells and the steps that lie only on paths worth at most this.
  void prune(double worth);
  /// For pruning by another measure of worth: keeps these steps from a cell, and then drops the
  /// cells that have none.
  void narrow(std::size_t cell, std::size_t next, std::size_t next_end);
  void drop_dead_ends();
  /// The same paths on finer cells. Each cell is cut into about factors[i] ≥ 1 parts.
  CellGraph refined(const std::vector<double>& factors) const;
  /// Asks for the survival at the cells that are new. It comes before solve().
  void measure();

 private:
  struct Scale;
  CellGraph(const Fastest& fastest, Survival survival, std::shared_ptr<const ScaledWorth> worth)
      : fastest_(&fastest), survival_(std::move(survival)), worth_(std::move(worth)) {}

  void add_cells(double low, double high, double count);
  void close(double end);
  void allow_next(Cell& cell, double after, double until);

  const Fastest* fastest_;
  Survival survival_;
  std::shared_ptr<const ScaledWorth> worth_;
  std::vector<Cell> cells_;
  StepTable<std::int64_t> table_;
  std::vector<std::int64_t> starts_;
};

}  // namespace consched
