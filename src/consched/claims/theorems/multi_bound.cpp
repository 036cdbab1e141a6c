#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

/// The times 2^(j/k) are irrational, so they are no `Points`.
Comparison evenly_spaced_equality(const Radical& phase, long count) {
  const Geometric schedule = Geometric::finishing_at(phase);
  Radical worst;
  for (const Radical& time : even_phases(count)) {
    worst = std::max(worst, time / schedule.profit(time));
  }
  return {"for evenly spaced phases every aligned schedule meets the bound exactly", worst,
          Relation::equal, multi_bound(count)};
}

Comparison multi_bound_conclusion(const Instance& instance) {
  require_hypothesis(instance.advice.has_value() != instance.size.has_value(),
                     "either advice, or n for that many evenly spaced phases");
  if (instance.size) {
    return evenly_spaced_equality(Radical(1), *instance.size);
  }
  const Points& predictions = points_in(instance);
  const Rational phase = discrete_optimum(predictions, Objective::worst).phase;
  return {"MULT_k meets the bound",
          plain_consistency(Geometric::finishing_at(phase), predictions, Objective::worst),
          Relation::at_most, multi_bound(std::ssize(predictions.atoms()))};
}

std::vector<Comparison> multi_bound_steps(const Instance& instance) {
  std::vector<Comparison> steps;
  if (instance.size) {
    for (const Radical& phase : even_phases(*instance.size)) {
      steps.push_back(evenly_spaced_equality(phase, *instance.size));
    }
    return steps;
  }
  const std::vector<Rational> phases = distinct_phases(points_in(instance));
  Rational widest = 1;
  for (std::size_t j = 0; j < phases.size(); ++j) {
    widest = std::max(widest, phases[j] / phase_before(phases, j));
  }
  steps.push_back({"the largest of k gaps is at least 1/k", widest, Relation::at_least,
                   Radical(1, fraction(1, std::ssize(phases)))});
  return steps;
}

std::vector<Instance> multi_bound_extremal() {
  std::vector<Instance> instances;
  for (const long count : {2, 1, 3, 4, 5, 6, 8, 16, 32}) {
    instances.push_back({.size = count, .within = tight_margin()});
    instances.push_back({.advice = evenly_spaced_points(count, 100), .within = tight_margin()});
  }
  return instances;
}

}  // namespace

Claim multi_bound_claim() {
  return {
      .id = "multi-bound",
      .reference = "Corollary 11",
      .statement =
          "MULT_k has consistency at most 2^(2 - 1/k), with equality for evenly spaced phases.",
      .optional = {"advice", "n"},
      .conclusion = multi_bound_conclusion,
      .steps = multi_bound_steps,
      .extremal = multi_bound_extremal,
      .random = [](Random& random) { return Instance{.advice = random_points(random, 40, false)}; },
      .space = [](long size) { return points_space(size, false); },
      .largest_search = 6};
}

}  // namespace consched
