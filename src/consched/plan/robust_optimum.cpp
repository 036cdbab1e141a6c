#include "consched/plan/adversary.hpp"
#include "consched/plan/phase_search.hpp"
#include "consched/plan/tolerance.hpp"

namespace consched {

Optimum best_schedule_within(const Advice& advice, const Rational& radius, const Rational& gap) {
  require_radius(radius);
  if (radius.sign() == 0) {
    return best_schedule(advice, gap);
  }
  const Bits accuracy = gap_bits(gap);
  if (is_flat(advice)) {
    // The height is proportional to 1/c, so the adversary's task is the same at every phase.
    return {};
  }
  const Adversary adversary(advice, radius, accuracy + 8);
  PhaseProblem problem;
  problem.cell = [&](const Rational& start, const Rational& end) {
    const long steps = 3 - octave(end - start);
    const Adversary::Bracket first = adversary.bracket(start, steps);
    const Adversary::Bracket second = adversary.bracket(end, steps);
    const Interval least = first.ratio.lower_end();
    // No distribution's profit grows faster than the phase.
    return PhaseProblem::Cell{
        max(least * (start / end), adversary.floor_between(start, first.move, end, second.move)),
        least};
  };
  problem.value = [&](const Rational& phase) { return adversary.bracket(phase).ratio; };
  return search_phases(problem, adversary.curve(), gap);
}

}  // namespace consched
