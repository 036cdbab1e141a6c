#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "consched/claims/sweep.hpp"

namespace consched {
namespace {

Geometric planned_for_one_time(const Points& prediction) {
  require_hypothesis(prediction.atoms().size() == 1, "exactly one predicted time");
  return Geometric::finishing_at(discrete_optimum(prediction, Objective::worst).phase);
}

/// ℓ(τ − ε) ≤ τ/4, as a ratio.
Comparison fragility_conclusion(const Instance& instance) {
  const Geometric schedule = planned_for_one_time(points_in(instance));
  const Rational& predicted = points_in(instance).earliest();
  const Rational time = predicted - given(instance.epsilon);
  require_hypothesis(time.sign() > 0 && time < predicted,
                     "an epsilon between 0 and the predicted time");
  return {"the ratio at tau - epsilon is at least 4(1 - epsilon/tau)",
          Radical(time) / schedule.profit(time), Relation::at_least, 4 * time / predicted};
}

std::vector<Comparison> fragility_steps(const Instance& instance) {
  const Points& prediction = points_in(instance);
  const Geometric schedule = planned_for_one_time(prediction);
  std::vector<Comparison> steps{{"the planned schedule is 2-consistent",
                                 plain_consistency(schedule, prediction, Objective::worst),
                                 Relation::equal, 2}};
  for (const Radical& finish : instance.finishes) {
    if (const Geometric rival = Geometric::finishing_at(finish); rival != schedule) {
      steps.push_back({"no other 4-robust schedule is 2-consistent",
                       plain_consistency(rival, prediction, Objective::worst), Relation::greater,
                       2});
    }
  }
  return steps;
}

std::vector<Instance> fragility_extremal() {
  std::vector<Instance> instances;
  for (const Rational& time : {Rational(1), Rational(100), 2 - hair(), hair(), 3 / hair()}) {
    for (const Rational& share : {hair(), fraction(1, 2)}) {
      instances.push_back({.advice = Points({{time}}),
                           .finishes = {time * (1 - hair()), time * (1 + hair())},
                           .epsilon = time * share,
                           .within = tight_margin()});
    }
  }
  return instances;
}

}  // namespace

Claim fragility_claim() {
  return {.id = "fragility",
          .reference = "Proposition 7",
          .statement =
              "The one 4-robust schedule that is 2-consistent for tau has profit at most tau/4 at "
              "tau - epsilon, so its ratio there tends to 4.",
          .required = {"advice", "epsilon"},
          .optional = {"finish"},
          .conclusion = fragility_conclusion,
          .steps = fragility_steps,
          .extremal = fragility_extremal,
          .random =
              [](Random& random) {
                const Rational time = random_time(random);
                return Instance{.advice = Points({{time}}),
                                .finishes = {random_finish(random), random_finish(random)},
                                .epsilon = time * random_share(random)};
              },
          .space = [](long) -> SearchSpace {
            return {2, [](std::span<const double> point) {
                      return Instance{.advice = points_at(point.first(1)),
                                      .epsilon = size_at(point[1], 8)};
                    }};
          }};
}

}  // namespace consched
