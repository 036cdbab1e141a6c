#include "consched/evaluate/phases/phase_range.hpp"
#include "consched/evaluate/worst_case/adversary.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/plan/geometric/phase_search.hpp"

namespace consched {

Optimum best_schedule_within(const Advice& advice, const Real& radius, const Rational& gap,
                             const Progress& progress, const Growth& growth) {
  require_radius(radius);
  if (radius.rational() == 0) {
    return best_schedule(advice, gap, progress, growth);
  }
  const Bits accuracy = gap_bits(gap);
  if (is_flat(advice, growth)) {
    // The height is proportional to 1/c, so the adversary's task is the same at every phase.
    return {Geometric::from_lambda(0, growth), 0};
  }
  const Adversary adversary(advice, radius, accuracy + 8, growth);
  const long span = span_octave(growth);
  PhaseProblem problem;
  problem.cell = [&](const Rational& start, const Rational& end) {
    const long steps = 1 + span - octave(end - start);
    const Adversary::Bracket first = adversary.bracket(start, steps);
    const Adversary::Bracket second = adversary.bracket(end, steps);
    const Interval least = first.ratio.lower_end();
    const Interval between = adversary.floor_between(start, first.move, end, second.move);
    // No distribution's profit grows faster than the phase.
    const Interval floor = max(least * (start / end), between);
    if (advice.discrete() != nullptr) {
      return PhaseProblem::Cell{floor, least};
    }
    // A family can make the profit nearly flat, which is worth a finer move.
    const Adversary::Bracket fine = adversary.bracket(start);
    return PhaseProblem::Cell{max(floor, adversary.floor_after(start, fine, end)),
                              fine.ratio.lower_end()};
  };
  problem.value = [&](const Radical& phase) { return adversary.ratio_at(phase, accuracy + 64); };
  return search_phases(problem, adversary.curve(), gap, progress);
}

}  // namespace consched
