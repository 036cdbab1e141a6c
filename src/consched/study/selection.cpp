#include "consched/study/selection.hpp"

#include <utility>
#include <vector>

#include "consched/plan/geometric/portfolio.hpp"

namespace consched {

Selected selected_from(const Advice& advice, long size, Bits accuracy) {
  const Selection selection = select_from_portfolio(advice, size);
  const Interval chosen = selection.consistency.tighten(accuracy);
  return {selection.index, hull(chosen, chosen / (1 + selection.gap))};
}

// The consistency repeats with every octave of means. No schedule's expected profit falls as the
// mean grows, so on [a, b] the consistency is at most b/a times that at a.
Interval peak_consistency(const AdviceAt& advice_at, long size, const Rational& gap) {
  struct Cell {
    Rational start;
    Interval value;
  };
  const auto cell_at = [&](const Rational& mean) {
    return Cell{mean, selected_from(advice_at(mean), size, 32).consistency};
  };
  std::vector<Cell> cells{cell_at(1)};
  Interval reached = cells.front().value.lower_end();
  for (Rational width = 1;;) {
    std::erase_if(cells, [&](const Cell& cell) {
      return less(cell.value * (1 + width / cell.start), reached) == Truth::yes;
    });
    if (width <= gap) {
      Interval peak = reached;
      for (const Cell& cell : cells) {
        peak = hull(peak, (cell.value * (1 + width / cell.start)).upper_end());
      }
      return peak;
    }
    width /= 2;
    const std::size_t count = cells.size();
    cells.resize(2 * count);
    parallel_for(count, [&](std::size_t i, std::size_t) {
      cells[count + i] = cell_at(cells[i].start + width);
    });
    for (const Cell& cell : cells) {
      reached = max(reached, cell.value.lower_end());
    }
  }
}

}  // namespace consched
