#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/periodic.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/planner.hpp"

namespace consched {
namespace {

Periodic simulated_plan(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Schedule chosen = choose_schedule(
      points_in(instance), {.objective = given(instance.objective), .platform = platform});
  return Periodic::round_robin(platform, given(chosen.geometric()).phase());
}

/// The bound on `expected`, times b − 1. So it is a sum of radicals, and a tie can be decided.
Real scaled_atoms_bound(Platform platform, long count) {
  return (Real(1) - pow(stated_base(platform), fraction(-1, count))) *
         (stated_ratio(platform) * Rational(count));
}

Comparison processors_multi_conclusion(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Points& points = points_in(instance);
  const long count = std::ssize(points.atoms());
  const Periodic schedule = simulated_plan(instance);
  if (instance.objective == Objective::worst) {
    return {"the plan's worst ratio meets the bound", schedule.worst_ratio(points),
            Relation::at_most, multi_bound(count, Growth(platform))};
  }
  const Real profit = schedule.mean_profit(points);
  const Real rise = stated_base(platform) - Real(1);
  return {"the plan's consistency meets the bound", points.mean() * rise, Relation::at_most,
          scaled_atoms_bound(platform, count) * profit, 1 / (profit * rise)};
}

std::vector<Comparison> processors_multi_steps(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Points& points = points_in(instance);
  const long count = std::ssize(points.atoms());
  const auto merit = [&](const Periodic& schedule) {
    return instance.objective == Objective::worst ? 1 / schedule.worst_ratio(points)
                                                  : schedule.mean_profit(points);
  };
  const Real error = atoms_bound(count, Growth(platform)) * (stated_base(platform) - Real(1)) -
                     scaled_atoms_bound(platform, count);
  std::vector<Comparison> steps{{"the planner states the same bound, to 200 bits", error * error,
                                 Relation::less, hair() * hair()}};
  const Real planned = merit(simulated_plan(instance));
  for (const Atom& atom : points.atoms()) {
    steps.push_back({"no X(lambda) that finishes at one of the times beats the plan",
                     merit(Periodic::round_robin(platform, atom.time)), Relation::at_most,
                     planned});
  }
  return steps;
}

Instance predictions_on(Platform platform, Objective objective, Points points) {
  return {.advice = std::move(points),
          .processors = platform.processors,
          .problems = platform.problems,
          .objective = objective};
}

std::vector<Instance> processors_multi_extremal() {
  // For three processors b^(3/2) is 2, so these meet the bounds exactly.
  const Points tie({{1, 2}, {2, 1}});
  std::vector<Instance> instances;
  for (const Objective objective : {Objective::expected, Objective::worst}) {
    instances.push_back(predictions_on({3, 1}, objective, tie));
    for (const Platform platform : sample_platforms()) {
      for (const long count : {1, 2, 5}) {
        instances.push_back(predictions_on(platform, objective,
                                           evenly_spaced_points(count, 1, stated_base(platform))));
      }
    }
  }
  for (Instance& instance : instances) {
    instance.within = tight_margin();
  }
  return instances;
}

/// Sizes 1 and 2 are `worst` for two and three times, and sizes 3 and 4 are `expected`.
SearchSpace predictions_space(long size) {
  const Objective objective = size <= 2 ? Objective::worst : Objective::expected;
  const SearchSpace points = points_space(3 - size % 2, size > 2, {size + 1, 2 - size % 2});
  return {points.dimensions, [=](std::span<const double> point) {
            Instance instance = points.instance(point);
            instance.objective = objective;
            return instance;
          }};
}

}  // namespace

Claim processors_multi_claim() {
  return {.id = "processors-multi",
          .statement =
              "For k predicted times the best X(lambda) of base b has a worst ratio of at most "
              "r b^(-1/k), and the best consistency is at most rk(1 - b^(-1/k))/(b - 1). Both are "
              "tight.",
          .required = {"processors", "problems", "advice", "objective"},
          .conclusion = processors_multi_conclusion,
          .steps = processors_multi_steps,
          .extremal = processors_multi_extremal,
          .random =
              [](Random& random) {
                const Platform platform = random_platform(random);
                const bool worst = random.between(0, 1) == 0;
                return predictions_on(platform, worst ? Objective::worst : Objective::expected,
                                      random_points(random, 12, !worst));
              },
          .space = predictions_space,
          .largest_search = 4};
}

}  // namespace consched
