#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/periodic.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/planner.hpp"

namespace consched {
namespace {

Comparison processors_portfolio_conclusion(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Points& points = points_in(instance);
  const long size = given(instance.size);
  const Schedule chosen = choose_schedule(points, {.among = Portfolio{size}, .platform = platform});
  const Periodic simulated = Periodic::round_robin(platform, given(chosen.geometric()).phase());
  return {"the member that the planner takes meets the bound",
          points.mean() / simulated.mean_profit(points), Relation::at_most,
          portfolio_bound(size, Growth(platform))};
}

/// Under the density bD/((b − 1)x²) on [D, bD], P(z ≥ t) is (bD/t − 1)/(b − 1) and E[z] is
/// bD·ln b/(b − 1). One finish falls in (D, bD]. Both sides are multiplied by b − 1 to stay exact.
Comparison under_hardest_density(Platform platform, const Rational& scale) {
  const Periodic schedule = Periodic::round_robin(platform, Radical(1));
  const Radical base = stated_base(platform);
  const Radical finish = schedule.next_finish(scale);
  const Real before = schedule.profit(scale);
  const Real rise = base - Real(1);
  return {"under the density 1/x^2 on [D, bD] the expected profit is bD/r at any phase",
          before * rise + (schedule.profit(finish) - before) * (base * scale / finish - Real(1)),
          Relation::equal, rise * (base * scale / stated_ratio(platform))};
}

std::vector<Comparison> processors_portfolio_steps(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Points& points = points_in(instance);
  const long size = given(instance.size);
  const Growth growth(platform);
  const Radical base = stated_base(platform);
  const Radical spacing = pow(base, fraction(1, size));
  std::vector<Real> profits;
  for (const Radical& phase : even_phases(size, base)) {
    profits.push_back(Periodic::round_robin(platform, phase).mean_profit(points));
  }
  const Real bound = portfolio_bound(size, growth);
  const Real limit = any_advice_bound(growth);
  return {{"the expected profits sum to more than E[z](b - 1)/(r(b^(1/N) - 1))",
           sum(profits) * stated_ratio(platform) * (spacing - Real(1)), Relation::greater,
           points.mean() * (base - Real(1))},
          {"the bound falls as N grows", portfolio_bound(size + 1, growth), Relation::less, bound},
          {"it stays above r ln b/(b - 1)", bound, Relation::greater, limit},
          {"it is within a factor b^(1/N) of that", bound, Relation::less, limit * spacing},
          under_hardest_density(platform, points.earliest())};
}

Instance portfolio_on(Platform platform, long size, Points points) {
  return {.advice = std::move(points),
          .size = size,
          .processors = platform.processors,
          .problems = platform.problems};
}

std::vector<Instance> processors_portfolio_extremal() {
  std::vector<Instance> instances;
  for (const Platform platform : sample_platforms()) {
    for (const long size : {1, 2, 5}) {
      instances.push_back(
          portfolio_on(platform, size, evenly_spaced_points(size, 1, stated_base(platform))));
      instances.back().within = tight_margin();
    }
  }
  return instances;
}

}  // namespace

Claim processors_portfolio_claim() {
  return {.id = "processors-portfolio",
          .statement =
              "The best of N evenly spaced X(lambda) of base b has consistency at most "
              "rN(b^(1/N) - 1)/(b - 1). That falls to r ln b/(b - 1), which every X(lambda) has "
              "under the density 1/x^2 on [D, bD].",
          .required = {"processors", "problems", "n", "advice"},
          .conclusion = processors_portfolio_conclusion,
          .steps = processors_portfolio_steps,
          .extremal = processors_portfolio_extremal,
          .random =
              [](Random& random) {
                const Platform platform = random_platform(random);
                const long size = random.between(1, 8);
                return portfolio_on(platform, size, random_points(random, 12, true));
              },
          .space = [](long size) -> SearchSpace {
            const SearchSpace points = points_space(size, true, {size + 1, 2});
            return {points.dimensions, [points, size](std::span<const double> point) {
                      Instance instance = points.instance(point);
                      instance.size = size;
                      return instance;
                    }};
          },
          .largest_search = 3};
}

}  // namespace consched
