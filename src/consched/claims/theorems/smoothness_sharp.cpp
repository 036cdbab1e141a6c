#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

/// The value is the factor f for which the ratio is 4 ln 2·(1 + f·√(η/D)). Both sides of the plain
/// inequality tend to 4 ln 2, so its margin would vanish whatever the factor.
Comparison smoothness_sharp_conclusion(const Instance& instance) {
  const Rational& scale = given(instance.scale);
  const Perturbation actual(scale, instance.moves);
  const Real ratio = actual.mean().value() / perturbed_profit(schedule_in(instance), actual);
  return {"the factor before the root is at most 1",
          (ratio / four_ln2() - 1) / sqrt(Real(radius_for(actual, scale) / scale)),
          Relation::at_most, 1};
}

/// The two inequalities of the argument in docs/claims.md, with q = √(η/D) and r the bound.
std::vector<Comparison> smoothness_sharp_steps(const Instance& instance) {
  const Rational& scale = given(instance.scale);
  const Perturbation actual(scale, instance.moves);
  const Rational error = radius_for(actual, scale) / scale;
  const Real mean = actual.mean().value();
  const Real profit = perturbed_profit(schedule_in(instance), actual);
  const Real bound = sharp_smoothness_bound(error);
  std::vector<Comparison> steps{
      {"the ratio is at most 4 ln 2 (1 + sqrt(eta/D))", mean / profit, Relation::at_most, bound}};
  if (error <= fraction(1, 5)) {
    const Real q = sqrt(Real(error));
    const Real price = bound / (4 * q);
    const Real dual = (price - 1) * error + 2 * price * (q - log(1 + q)) - four_ln2() * q / 2;
    steps.push_back({"E[z] - r E[profit] is at most its dual bound",
                     (mean - bound * profit) / scale, Relation::at_most, dual});
    steps.push_back({"the dual bound is negative", dual, Relation::less, 0});
  }
  return steps;
}

std::vector<Instance> smoothness_sharp_extremal() {
  std::vector<Instance> instances;
  for (const Radical& finish :
       {Radical(1), Radical(1, fraction(1, 2)), Radical(2 - ldexp(Rational(1), -100))}) {
    const Geometric schedule = Geometric::finishing_at(finish);
    for (const Rational& reach : {fraction(1, 2), fraction(1, 10), fraction(1, 1000)}) {
      instances.push_back(
          {.finishes = {finish}, .scale = 1, .moves = early_adversary(1, schedule, reach)});
    }
    instances.push_back({.finishes = {finish},
                         .scale = 1,
                         .moves = early_adversary(1, schedule, ldexp(Rational(1), -100)),
                         .within = tight_margin()});
  }
  return instances;
}

}  // namespace

Claim smoothness_sharp_claim() {
  return {.id = "smoothness-sharp",
          .statement =
              "Within an earth mover's distance eta of mu_D, every X(lambda) has ratio at most "
              "4 ln 2 (1 + f sqrt(eta/D)) with f = 1, and no smaller f will do.",
          .required = {"D", "finish"},
          .optional = {"moves"},
          .conclusion = smoothness_sharp_conclusion,
          .steps = smoothness_sharp_steps,
          .extremal = smoothness_sharp_extremal,
          .random = random_perturbation,
          .space = [](long) { return perturbation_space(); }};
}

}  // namespace consched
