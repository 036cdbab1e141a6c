#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

/// The telescoping sum costs O(k²).
constexpr std::size_t most_for_telescoping = 64;

Comparison atoms_bound_conclusion(const Instance& instance) {
  const Points& points = points_in(instance);
  const Rational phase = discrete_optimum(points, Objective::expected).phase;
  return {"the best schedule meets the bound",
          plain_consistency(Geometric::finishing_at(phase), points, Objective::expected),
          Relation::at_most, atoms_bound(std::ssize(points.atoms()))};
}

/// The proof draws the schedule aligned to phase l with odds 1 − 2^(−D_l).
std::vector<Comparison> atoms_bound_steps(const Instance& instance) {
  const Points& points = points_in(instance);
  const std::vector<Rational> phases = distinct_phases(points);
  const Real bound = atoms_bound(std::ssize(points.atoms()));
  std::vector<Comparison> steps{{"the bound is below 4 ln 2", bound, Relation::less, four_ln2()}};
  if (phases.size() > most_for_telescoping) {
    return steps;
  }
  std::vector<Rational> odds;
  std::vector<Real> profits;
  for (std::size_t l = 0; l < phases.size(); ++l) {
    odds.push_back(1 - phase_before(phases, l) / phases[l]);
    profits.emplace_back(plain_expected_profit(Geometric::finishing_at(phases[l]), points) *
                         odds.back());
  }
  steps.push_back({"the profits, weighted by the odds, telescope to E[z]/4", sum(profits),
                   Relation::equal, points.mean() / 4});
  steps.push_back({"by concavity, four times the sum of the odds is at most the bound",
                   4 * sum(std::move(odds)), Relation::at_most, bound});
  return steps;
}

std::vector<Instance> atoms_bound_extremal() {
  std::vector<Instance> instances;
  for (const long count : {2, 3, 4, 5, 6, 8, 12, 16, 32}) {
    instances.push_back({.advice = evenly_spaced_points(count), .within = tight_margin()});
  }
  instances.push_back({.advice = Points::equally_likely({100}), .within = tight_margin()});
  return instances;
}

}  // namespace

Claim atoms_bound_claim() {
  return {
      .id = "atoms-bound",
      .statement =
          "For advice on k points the best 4-robust schedule has consistency at most "
          "4k(1 - 2^(-1/k)), and this is tight.",
      .required = {"advice"},
      .conclusion = atoms_bound_conclusion,
      .steps = atoms_bound_steps,
      .extremal = atoms_bound_extremal,
      .random = [](Random& random) { return Instance{.advice = random_points(random, 40, true)}; },
      .space = [](long size) { return points_space(size, true); },
      .largest_search = 6};
}

}  // namespace consched
