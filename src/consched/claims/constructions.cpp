#include "consched/claims/constructions.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "consched/claims/plain_profit.hpp"

namespace consched {

Rational hair() { return ldexp(Rational(1), -200); }
Rational tight_margin() { return pow(Rational(10), -20); }

Rational just_below(const Real& value) {
  const Rational lower = value.rational().value_or(value.tighten(210).lower());
  const Rational unit = ldexp(hair(), octave(lower));
  return (floor(lower / unit) - 1) * unit;
}

std::vector<Rational> distinct_phases(const Points& points) {
  std::set<Rational> phases;
  for (const Atom& atom : points.atoms()) {
    phases.insert(phase_of(atom.time));
  }
  return {phases.begin(), phases.end()};
}

std::vector<Radical> even_phases(long count, const Radical& base) {
  std::vector<Radical> phases;
  phases.reserve(static_cast<std::size_t>(count));
  for (long j = 0; j < count; ++j) {
    phases.push_back(pow(base, fraction(j, count)));
  }
  return phases;
}

Points evenly_spaced_points(long count, const Rational& scale, const Radical& base) {
  std::vector<Atom> atoms;
  for (const Radical& phase : even_phases(count, base)) {
    atoms.push_back({just_below(phase) * scale, just_below(Radical(1) / phase)});
  }
  return Points(std::move(atoms));
}

Instance list_ending_at(const Rational& total, const Rational& robustness) {
  const Rational count = ceil(total - 1);
  Instance instance{.robustness = robustness, .contracts = {1}};
  for (long i = 0; i < count; ++i) {
    instance.contracts.push_back((total - 1) / count);
  }
  return instance;
}

std::vector<SliceMove> early_adversary(const Rational& scale, const Geometric& schedule,
                                       const Rational& reach) {
  std::vector<SliceMove> moves;
  const long first = schedule.last_finished(scale);
  for (const long index : {first, first + 1}) {
    const Rational target = just_below(schedule.finish(index));
    SliceMove move{std::max(target, scale), std::min(target * (1 + reach), 2 * scale), 1, target};
    if (!moves.empty()) {
      move.from = std::max(move.from, moves.back().until);
    }
    if (move.from < move.until) {
      moves.push_back(std::move(move));
    }
  }
  return moves;
}

Rational radius_for(const Perturbation& perturbation, const Rational& scale) {
  const Real distance = perturbation.emd();
  if (distance.rational() == 0) {
    return scale * hair();
  }
  // The sharp bound leaves a relative room of the order of √(η/D), so a small η needs more bits.
  const long smallness = std::abs(octave(distance.tighten(8).upper() / scale));
  return distance.tighten(32 + smallness / 2).upper();
}

Real perturbed_profit(const Geometric& schedule, const Perturbation& perturbation) {
  return profit_from_survival(schedule, perturbation.earliest(), perturbation.latest(),
                              [&](const Radical& t) { return perturbation.survival(t); });
}

std::vector<SliceMove> within_small_radius(std::vector<SliceMove> moves) {
  Rational cost;  // Over D: a slice has mass 2D/from − 2D/until.
  for (const SliceMove& move : moves) {
    const Rational farthest = move.scales
                                  ? move.until * abs(move.to - 1)
                                  : std::max(abs(move.to - move.from), abs(move.to - move.until));
    cost += move.share * (2 / move.from - 2 / move.until) * farthest;
  }
  const Rational excess = cost * 513;
  for (SliceMove& move : moves) {
    move.share = ldexp(move.share, excess > 1 ? -octave(excess) - 1 : 0);
  }
  return moves;
}

}  // namespace consched
