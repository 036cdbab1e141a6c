#include "consched/plan/bounds.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/continuous/phase_search.hpp"
#include "consched/plan/robust/adversary.hpp"
#include "consched/plan/robust/tolerance.hpp"

namespace consched {
namespace {

/// A lower bound on the worst case at every phase, for advice under which all schedules do almost
/// equally well, and a search would have to visit all of them.
///
/// If no schedule's profit exceeds g, the height is at most g/c. Moving the times up to 1 + s after
/// a finish then costs at most 4g(ln(1+s) − s/(1+s)), and leaves a profit of at most g/(1+s).
Interval floor_if_nearly_flat(const Advice& advice, const Rational& radius, const Rational& gap) {
  const Bits bits = 2 * gap_bits(gap) + 64;
  const Real distance = consistency(Schedule(), advice) / four_ln2() - 1;
  const Rational finer = gap / 4;
  Interval floor;
  if (finer < least_gap() ||
      less(abs(distance.enclose(bits)), Interval(finer, bits)) != Truth::yes) {
    return floor;
  }
  const Optimum best = best_schedule(advice, finer);
  const Interval g =
      (expected_profit(best.schedule, advice).tighten(bits) * (1 + best.gap)).upper_end();
  const Interval time = advice.mean().tighten(bits) + radius;
  Rational reach;
  for (long level = 1; level < bits / 2; ++level) {
    const Rational s = reach + ldexp(1, -level);
    const Interval cost = ldexp(g * (log(Interval(1 + s, bits)) - s / (1 + s)), 2);
    const Interval ratio = (time - ldexp(cost, 1)) * (1 + s) / g;
    if (at_most(cost, Interval(radius, bits)) == Truth::yes &&
        less(Interval(8 * s, bits), ratio) == Truth::yes) {
      reach = s;
      floor = ratio;
    }
  }
  return min(floor, Interval(4, 8));
}

}  // namespace

Optimum best_schedule_within(const Advice& advice, const Rational& radius, const Rational& gap,
                             const Progress& progress) {
  require_radius(radius);
  if (radius.sign() == 0) {
    return best_schedule(advice, gap, progress);
  }
  const Bits accuracy = gap_bits(gap);
  if (is_flat(advice)) {
    // The height is proportional to 1/c, so the adversary's task is the same at every phase.
    return {};
  }
  const Adversary adversary(advice, radius, accuracy + 8);
  const Interval everywhere = floor_if_nearly_flat(advice, radius, gap);
  PhaseProblem problem;
  problem.cell = [&](const Rational& start, const Rational& end) {
    const long steps = 1 - octave(end - start);
    const Adversary::Bracket first = adversary.bracket(start, steps);
    const Adversary::Bracket second = adversary.bracket(end, steps);
    const Interval least = first.ratio.lower_end();
    const Interval between = adversary.floor_between(start, first.move, end, second.move);
    // No distribution's profit grows faster than the phase.
    return PhaseProblem::Cell{max(max(least * (start / end), between), everywhere), least};
  };
  problem.value = [&](const Rational& phase) { return adversary.bracket(phase).ratio; };
  return search_phases(problem, adversary.curve(), gap, progress);
}

}  // namespace consched
