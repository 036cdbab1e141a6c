#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "consched/claims/sweep.hpp"

namespace consched {
namespace {

/// A schedule's consistency takes k profits. Past this many in all, only an even spread of the
/// schedules is evaluated.
constexpr std::size_t most_gap_profits = std::size_t{64} * 64;

/// 2^(2 − D_j), where D_j is the base-2 logarithm of a phase over the one before it.
Rational gap_formula(const std::vector<Rational>& phases, std::size_t j) {
  return 4 * phase_before(phases, j) / phases[j];
}

Comparison gap_comparison(const Points& predictions, const std::vector<Rational>& phases,
                          std::size_t j) {
  return {"the schedule aligned to tau_j has consistency 2^(2 - D_j)",
          plain_consistency(Geometric::finishing_at(phases[j]), predictions, Objective::worst),
          Relation::equal, gap_formula(phases, j)};
}

/// The gap that wraps around the circle; the steps take the others.
Comparison multi_gap_conclusion(const Instance& instance) {
  return gap_comparison(points_in(instance), distinct_phases(points_in(instance)), 0);
}

std::vector<Comparison> multi_gap_steps(const Instance& instance) {
  const Points& predictions = points_in(instance);
  const std::vector<Rational> phases = distinct_phases(predictions);
  std::vector<Aligned> by_formula;
  by_formula.reserve(phases.size());
  for (std::size_t j = 0; j < phases.size(); ++j) {
    by_formula.push_back({phases[j], gap_formula(phases, j)});
  }
  std::vector<Comparison> steps{
      fact("the planner finds the same gaps", aligned_worst_cases(predictions) == by_formula)};
  const std::size_t stride = (phases.size() * phases.size() - 1) / most_gap_profits + 1;
  for (std::size_t j = 1; j < phases.size(); j += stride) {
    steps.push_back(gap_comparison(predictions, phases, j));
  }
  return steps;
}

std::vector<Instance> multi_gap_extremal() {
  const std::vector<std::vector<Rational>> sets{{1},
                                                {3, 6, 12},
                                                {100, 101},
                                                {1, 2 - hair()},
                                                {1, 2 + hair()},
                                                {2 - hair(), 2, 2 + hair()},
                                                {hair(), 3, 5 / hair()}};
  std::vector<Instance> instances;
  instances.reserve(sets.size());
  for (const std::vector<Rational>& times : sets) {
    instances.push_back({.advice = Points::equally_likely(times), .within = tight_margin()});
  }
  for (const long count : {2, 3, 6, 16}) {
    instances.push_back({.advice = evenly_spaced_points(count), .within = tight_margin()});
  }
  return instances;
}

}  // namespace

Claim multi_gap_claim() {
  return {
      .id = "multi-gap",
      .reference = "Lemma 10",
      .statement =
          "The schedule aligned to tau_j has consistency 2^(2 - D_j), where D_j is the gap before "
          "it among the distinct phases.",
      .required = {"advice"},
      .conclusion = multi_gap_conclusion,
      .steps = multi_gap_steps,
      .extremal = multi_gap_extremal,
      .random = [](Random& random) { return Instance{.advice = random_points(random, 40, false)}; },
      .space = [](long size) { return points_space(size, false); },
      .largest_search = 6,
      .not_covered = "time O(k log k)"};
}

}  // namespace consched
