#pragma once

// The constructions behind the extremal instances.

#include <vector>

#include "consched/claims/instance.hpp"
#include "consched/schedule/geometric.hpp"

namespace consched {

/// 2^-200: how far an extremal instance stays from the limit that it approaches.
Rational hair();
/// 10^-20: the margin that a witness of tightness may have.
Rational tight_margin();

/// A fraction below a positive value by about 2^-200 of it.
Rational just_below(const Real& value);

/// The distinct phases of the times, in rising order.
std::vector<Rational> distinct_phases(const Points& points);
/// The phase before phases[index] on the circle: for the first, half the last.
template <typename Phase>
Phase phase_before(const std::vector<Phase>& phases, std::size_t index) {
  return index == 0 ? ldexp(phases.back(), -1) : phases[index - 1];
}

/// base^(j/count) for j from 0 to count − 1, which are the phases of S_count.
std::vector<Radical> even_phases(long count, const Radical& base = Rational(2));
/// A time just below each of those, times `scale`, with a weight proportional to its reciprocal.
Points evenly_spaced_points(long count, const Rational& scale = 1,
                            const Radical& base = Rational(2));

/// A contract of length 1 and then shorter ones, up to a total from 1 to the robustness.
Instance list_ending_at(const Rational& total, const Rational& robustness);

/// Moves what μ_D has in [t, t(1 + reach)) to just before t, for each finish time t.
std::vector<SliceMove> early_adversary(const Rational& scale, const Geometric& schedule,
                                       const Rational& reach);

/// A fraction just above the earth mover's distance between μ_D and its perturbation.
Rational radius_for(const Perturbation& perturbation, const Rational& scale);
/// E[ℓ] under a perturbation of μ_D.
Real perturbed_profit(const Geometric& schedule, const Perturbation& perturbation);
/// The moves with their shares scaled down by a power of two until they surely cost under D/512.
std::vector<SliceMove> within_small_radius(std::vector<SliceMove> moves);

}  // namespace consched
