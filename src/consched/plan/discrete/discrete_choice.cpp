#include "consched/plan/discrete/discrete_choice.hpp"

#include <algorithm>
#include <utility>

#include "consched/plan/consistency.hpp"
#include "consched/plan/discrete/discrete_optimum.hpp"
#include "consched/plan/discrete/sample_filter.hpp"

namespace consched {
namespace {

PhaseTable::Best best_listed(const std::vector<Radical>& phases, const Points& points,
                             Objective objective) {
  std::vector<PhaseTable::Best> all;
  all.reserve(phases.size());
  for (const Radical& phase : phases) {
    all.push_back({phase, discrete_consistency(Schedule::finishing_at(phase), points, objective)});
  }
  return *std::ranges::min_element(all, {}, &PhaseTable::Best::consistency);
}

}  // namespace

PhaseTable::Best best_aligned(const Points& points, Objective objective) {
  if (const Shortlist few =
          points.samples() == nullptr ? Shortlist() : optimum_shortlist(points, objective)) {
    return best_listed(*few, points, objective);
  }
  if (objective == Objective::worst) {
    const std::vector<Aligned> all = aligned_worst_cases(points);
    const auto best = std::ranges::min_element(all, {}, &Aligned::consistency);
    return {best->phase, best->consistency};
  }
  const PhaseTable table(points, objective);
  return table.best(table.aligned());
}

PhaseTable::Best best_member(const Points& points, long size) {
  if (const Shortlist few =
          points.samples() == nullptr ? Shortlist() : portfolio_shortlist(points, size)) {
    return best_listed(*few, points, Objective::expected);
  }
  const PhaseTable table(points, Objective::expected);
  std::vector<PhaseTable::Candidate> members;
  for (long step = 0; step < size; ++step) {
    Radical phase(1, fraction(step, size));
    const std::size_t position = table.position(phase);
    // Until a phase passes a group, raising it only adds profit.
    if (!members.empty() && members.back().position == position) {
      members.pop_back();
    }
    members.push_back({std::move(phase), position});
  }
  return table.best(std::move(members));
}

}  // namespace consched
