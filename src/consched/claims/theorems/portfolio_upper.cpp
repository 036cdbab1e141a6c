#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/plain_profit.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/portfolio.hpp"

namespace consched {
namespace {

Comparison portfolio_upper_conclusion(const Instance& instance) {
  const Advice& advice = given(instance.advice);
  const long size = given(instance.size);
  const long index = select_from_portfolio(advice, size).index;
  return {"the schedule that SEL_n takes meets the bound",
          advice.mean() / summed_profit(Geometric::portfolio_member(index, size), advice),
          Relation::at_most, portfolio_bound(size)};
}

std::vector<Comparison> portfolio_upper_steps(const Instance& instance) {
  const Advice& advice = given(instance.advice);
  const long size = given(instance.size);
  std::vector<Real> profits;
  profits.reserve(static_cast<std::size_t>(size));
  for (long index = 0; index < size; ++index) {
    profits.push_back(summed_profit(Geometric::portfolio_member(index, size), advice));
  }
  std::vector<Comparison> steps{{"the n expected profits sum to more than E[z]/(4(2^(1/n) - 1))",
                                 sum(profits) * (4 * (Real(Radical(1, fraction(1, size))) - 1)),
                                 Relation::greater, advice.mean()}};
  if (advice.discrete() != nullptr) {
    const auto best = std::ranges::max_element(profits, {}, &Real::radical);
    steps.push_back(fact("SEL_n takes the first schedule with the largest expected profit",
                         select_from_portfolio(advice, size).index == best - profits.begin()));
  }
  return steps;
}

std::vector<Instance> portfolio_upper_extremal() {
  std::vector<Instance> instances;
  for (const long size : {1, 2, 3, 4, 5, 6, 8, 12, 16, 32}) {
    instances.push_back(
        {.advice = evenly_spaced_points(size), .size = size, .within = tight_margin()});
    instances.push_back({.advice = hardest(size), .size = size});
  }
  return instances;
}

}  // namespace

Claim portfolio_upper_claim() {
  return {.id = "portfolio-upper",
          .reference = "Theorem 3",
          .statement =
              "For any advice with a finite mean, the best schedule of S_n has consistency at most "
              "4n(2^(1/n) - 1).",
          .required = {"n", "advice"},
          .conclusion = portfolio_upper_conclusion,
          .steps = portfolio_upper_steps,
          .extremal = portfolio_upper_extremal,
          .random =
              [](Random& random) {
                Advice advice = random_advice(random);
                const long size = random.between(1, advice.discrete() != nullptr ? 32 : 8);
                return Instance{.advice = std::move(advice), .size = size};
              },
          .space = [](long size) -> SearchSpace {
            const SearchSpace points = points_space(size, true);
            return {points.dimensions, [points, size](std::span<const double> point) {
                      Instance instance = points.instance(point);
                      instance.size = size;
                      return instance;
                    }};
          },
          .largest_search = 6};
}

}  // namespace consched
