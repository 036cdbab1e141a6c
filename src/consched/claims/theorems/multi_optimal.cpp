#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "consched/claims/sweep.hpp"

namespace consched {
namespace {

/// Larger sets are judged by their rivals alone.
constexpr std::size_t most_for_quadratic_method = 200;

Radical worst_at(const Radical& finish, const Points& predictions) {
  return plain_consistency(Geometric::finishing_at(finish), predictions, Objective::worst);
}

Comparison multi_optimal_conclusion(const Instance& instance) {
  const Points& predictions = points_in(instance);
  Radical best_rival = worst_at(instance.finishes.at(0), predictions);
  for (const Radical& finish : std::span(instance.finishes).subspan(1)) {
    best_rival = std::min(best_rival, worst_at(finish, predictions));
  }
  return {"no rival beats MULT_k",
          worst_at(discrete_optimum(predictions, Objective::worst).phase, predictions),
          Relation::at_most, best_rival};
}

std::vector<Comparison> multi_optimal_steps(const Instance& instance) {
  const Points& predictions = points_in(instance);
  const Aligned chosen = discrete_optimum(predictions, Objective::worst);
  const std::vector<Rational> phases = distinct_phases(predictions);
  std::vector<Comparison> steps{fact("MULT_k finishes a contract at a predicted time",
                                     std::ranges::binary_search(phases, chosen.phase)),
                                {"MULT_k reports its schedule's consistency", chosen.consistency,
                                 Relation::equal, worst_at(chosen.phase, predictions)}};
  if (predictions.atoms().size() <= most_for_quadratic_method) {
    steps.push_back(fact("the O(k log k) and O(k^2) methods agree",
                         chosen == plain_optimum(predictions, Objective::worst)));
  }
  for (const Radical& finish : instance.finishes) {
    const Radical rival = Geometric::finishing_at(finish).phase();
    const auto next = std::ranges::partition_point(
        phases, [&](const Rational& phase) { return Radical(phase) < rival; });
    steps.push_back({"delaying a schedule until it meets a predicted time does not hurt it",
                     worst_at(next == phases.end() ? phases.front() : *next, predictions),
                     Relation::at_most, worst_at(finish, predictions)});
  }
  return steps;
}

/// Rivals just to either side of every aligned schedule.
std::vector<Instance> multi_optimal_extremal() {
  std::vector<Points> sets{Points::equally_likely({100, 101}), Points::equally_likely({3, 6, 12}),
                           Points::equally_likely({1, 2 - hair()})};
  for (const long count : {1, 2, 3, 4, 5, 6, 16}) {
    sets.push_back(evenly_spaced_points(count));
  }
  std::vector<Instance> instances;
  for (const Points& predictions : sets) {
    Instance instance{.advice = predictions, .within = tight_margin()};
    for (const Rational& phase : distinct_phases(predictions)) {
      instance.finishes.emplace_back(phase * (1 - hair()));
      instance.finishes.emplace_back(phase * (1 + hair()));
    }
    instances.push_back(std::move(instance));
  }
  return instances;
}

}  // namespace

Claim multi_optimal_claim() {
  return {.id = "multi-optimal",
          .reference = "Theorem 9",
          .statement =
              "Some schedule that finishes a contract at a predicted time is optimal among all "
              "4-robust ones, and MULT_k finds it.",
          .required = {"finish", "advice"},
          .conclusion = multi_optimal_conclusion,
          .steps = multi_optimal_steps,
          .extremal = multi_optimal_extremal,
          .random =
              [](Random& random) {
                Instance instance{.advice = random_points(random, 40, false)};
                instance.finishes.resize(8);
                std::ranges::generate(instance.finishes, [&] { return random_finish(random); });
                return instance;
              },
          .space = [](long size) -> SearchSpace {
            return {static_cast<std::size_t>(size) + 1, [](std::span<const double> point) {
                      return Instance{.advice = points_at(point.subspan(1)),
                                      .finishes = {phase_at(point[0])}};
                    }};
          },
          .largest_search = 6,
          .not_covered = "time O(k^2)"};
}

}  // namespace consched
