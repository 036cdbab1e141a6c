#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/plain_profit.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

Comparison smoothness_conclusion(const Instance& instance) {
  const Rational& scale = given(instance.scale);
  const Perturbation actual(scale, instance.moves);
  const Rational radius = radius_for(actual, scale);
  require_hypothesis(radius < scale / 512, "an earth mover's distance below D/512");
  return {"the ratio under the perturbation meets the bound",
          actual.mean().value() / perturbed_profit(schedule_in(instance), actual),
          Relation::at_most, smoothness_bound(radius / scale)};
}

/// The proof passes through μ⁺, which makes only those moves of an optimal coupling that go to
/// later times. That coupling is monotone, so μ⁺ has the larger of the two survival functions.
std::vector<Comparison> smoothness_steps(const Instance& instance) {
  const Rational& scale = given(instance.scale);
  const Geometric schedule = schedule_in(instance);
  const Perturbation advised(scale, {});
  const Perturbation actual(scale, instance.moves);
  const Rational radius = radius_for(actual, scale);
  const LogSum delayed_mean = advised.mean() + actual.transport().later;
  const Real delayed_profit =
      profit_from_survival(schedule, scale, actual.latest(), [&](const Radical& t) {
        const Real before = advised.survival(t);
        const Real after = actual.survival(t);
        const Truth rose = less(before, after);
        if (rose == Truth::undecided) {
          throw UndecidedError("two survival probabilities are too close to compare");
        }
        return rose == Truth::yes ? after : before;
      });
  return {{"moving mass later does not lower the expected profit", delayed_profit,
           Relation::at_least, perturbed_profit(schedule, advised)},
          {"moving mass later raises E[z] by at most eta", (delayed_mean - advised.mean()).value(),
           Relation::at_most, radius},
          {"moving mass earlier does not raise E[z]", (actual.mean() - delayed_mean).value(),
           Relation::at_most, 0},
          {"moving mass earlier costs at most 8 sqrt(2 eta D) of the expected profit",
           delayed_profit - perturbed_profit(schedule, actual), Relation::at_most,
           8 * sqrt(Real(2 * radius * scale))}};
}

std::vector<Instance> smoothness_extremal() {
  std::vector<Instance> instances;
  for (const Radical& finish :
       {Radical(1), Radical(1, fraction(1, 2)), Radical(fraction(199, 100))}) {
    // A reach of 0.0455 spends nearly all of D/512.
    for (const Rational& reach :
         {fraction(455, 10000), fraction(1, 100), fraction(1, 10000), ldexp(Rational(1), -100)}) {
      instances.push_back({.finishes = {finish},
                           .scale = 1,
                           .moves = early_adversary(1, Geometric::finishing_at(finish), reach)});
    }
    for (const Rational& factor : {fraction(999, 1000), fraction(1001, 1000)}) {
      instances.push_back({.finishes = {finish}, .scale = 1, .moves = {{1, 2, 1, factor, true}}});
    }
  }
  return instances;
}

Instance with_small_radius(Instance instance) {
  instance.moves = within_small_radius(std::move(instance.moves));
  return instance;
}

}  // namespace

Claim smoothness_claim() {
  return {.id = "smoothness",
          .reference = "Theorem 8",
          .statement =
              "Within an earth mover's distance eta < D/512 of mu_D, every X(lambda) has ratio at "
              "most (4 ln 2 + 2 eta/D)/(1 - 16 sqrt(2 eta/D)).",
          .required = {"D", "finish"},
          .optional = {"moves"},
          .conclusion = smoothness_conclusion,
          .steps = smoothness_steps,
          .extremal = smoothness_extremal,
          .random = [](Random& random) { return with_small_radius(random_perturbation(random)); },
          .space = [](long) -> SearchSpace {
            const SearchSpace any = perturbation_space();
            return {any.dimensions, [any](std::span<const double> point) {
                      return with_small_radius(any.instance(point));
                    }};
          },
          .tight = false};
}

}  // namespace consched
