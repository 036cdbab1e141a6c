#include "consched/plan/geometric/optimum.hpp"

#include <algorithm>

#include "consched/evaluate/phases/profit_expansion.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/phase_search.hpp"

namespace consched {

Optimum best_schedule(const Advice& advice, const Rational& gap, const Progress& progress,
                      const Growth& growth) {
  const Bits accuracy = gap_bits(gap);
  if (const Points* points = advice.discrete()) {
    const DiscreteChoice best = best_aligned(*points, Objective::expected, growth);
    return {best.schedule, best.gap};
  }
  if (is_flat(advice, growth)) {
    return {Geometric::from_lambda(0, growth), 0};
  }
  const ProfitCurve curve(advice, growth, accuracy + 64);
  const ProfitExpansion expansion(advice.components(), accuracy + 10,
                                  static_cast<std::size_t>(std::max(4L, accuracy / 4)), growth);
  const Interval mean = advice.mean().tighten(accuracy + 24);
  PhaseProblem problem;
  problem.cell = [&](const Rational& start, const Rational& end) {
    const Interval profit = curve.profit(start, accuracy + 8);
    const Interval height = profit / start;
    const Interval span = hull(Interval(), expansion.position(start, end));
    const Interval most = min(height * end, expansion(start, end, height)(span)).upper_end();
    return PhaseProblem::Cell{mean / most, mean / profit};
  };
  problem.value = [&](const Radical& phase) { return mean / curve.profit(phase, accuracy + 24); };
  problem.polish = true;
  return search_phases(problem, curve, gap, progress);
}

}  // namespace consched
