#pragma once

// The parts that the seeded sweeps and the search spaces are built from.

#include <span>
#include <vector>

#include "consched/claims/claim.hpp"
#include "consched/schedule/growth.hpp"

namespace consched {

/// A short decimal or fraction, now and then many orders of magnitude from 1.
Rational random_time(Random& random);
/// A fraction strictly between 0 and 1, as often tiny as not.
Rational random_share(Random& random);
/// A finish time, rational or of the form 2^(j/n).
Radical random_finish(Random& random);
/// Up to `most` times, some of which share a phase or miss doing so by 2^-200.
Points random_points(Random& random, long most, bool weighted);
/// Points, any continuous family, or a mixture.
Advice random_advice(Random& random);
/// At least 4: as often 4, or nearly, as not.
Rational random_robustness(Random& random);
/// Up to 12 lengths that start with at most `first` and keep the robustness, often only just.
std::vector<Rational> random_robust_list(Random& random, const Rational& first,
                                         const Rational& robustness);
/// Up to six processors and six problems.
Platform random_platform(Random& random);
/// μ_D, a schedule and a perturbation: the adversary's, or slices moved at random.
Instance random_perturbation(Random& random);

/// A coordinate in [0, 1] as a phase in [1, 2), and as a size spread evenly over the scales from
/// 2^-octaves to 1.
Rational phase_at(double coordinate);
Rational size_at(double coordinate, long octaves);
/// A time for each of `phases`, with equal weights unless there are as many `weights`.
Points points_at(std::span<const double> phases, std::span<const double> weights = {});
/// Advice on `count` points.
SearchSpace points_space(long count, bool weighted);
/// The same on a platform, with times from 1 to about its base.
SearchSpace points_space(long count, bool weighted, Platform platform);
/// μ_1, a schedule, and one slice moved to one time. Each lies at any distance from a finish time.
SearchSpace perturbation_space();

}  // namespace consched
