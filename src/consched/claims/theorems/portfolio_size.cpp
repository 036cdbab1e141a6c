#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/plain_profit.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/portfolio.hpp"

namespace consched {
namespace {

Comparison portfolio_size_conclusion(const Instance& instance) {
  const Rational& epsilon = given(instance.epsilon);
  return {"the bound for the chosen n is within epsilon of 4 ln 2",
          portfolio_bound(least_portfolio_size(epsilon)), Relation::at_most, four_ln2() + epsilon};
}

std::vector<Comparison> portfolio_size_steps(const Instance& instance) {
  const Rational& epsilon = given(instance.epsilon);
  const long size = least_portfolio_size(epsilon);
  const Real bound = portfolio_bound(size);
  std::vector<Comparison> steps{
      {"n is at most 2/epsilon, rounded up", size, Relation::at_most, ceil(2 / epsilon)},
      {"the bound falls as n grows", portfolio_bound(size + 1), Relation::less, bound},
      {"the bound stays above 4 ln 2", bound, Relation::greater, four_ln2()}};
  if (size > 1) {
    steps.push_back({"no smaller n is enough", portfolio_bound(size - 1), Relation::greater,
                     four_ln2() + epsilon});
  }
  if (instance.advice) {
    const Advice& advice = *instance.advice;
    steps.push_back(
        {"SEL_n is within epsilon of 4 ln 2 on the advice",
         advice.mean() / summed_profit(select_from_portfolio(advice, size).schedule, advice),
         Relation::at_most, four_ln2() + epsilon});
  }
  return steps;
}

/// An epsilon on either side of the one at which n changes.
std::vector<Instance> portfolio_size_extremal() {
  std::vector<Instance> instances;
  for (const long size : {1, 2, 3, 4, 10, 97, 962, 50000}) {
    const Rational below = just_below(portfolio_bound(size) - four_ln2());
    Instance enough{.epsilon = below * (1 + 4 * hair()), .within = tight_margin()};
    if (size <= 10) {
      enough.advice = evenly_spaced_points(size);
    }
    instances.push_back(std::move(enough));
    instances.push_back({.epsilon = below});
  }
  return instances;
}

}  // namespace

Claim portfolio_size_claim() {
  return {.id = "portfolio-size",
          .reference = "Corollary 4",
          .statement =
              "4n(2^(1/n) - 1) falls to 4 ln 2, and is within epsilon of it for an n of at most "
              "2/epsilon, rounded up.",
          .required = {"epsilon"},
          .optional = {"advice"},
          .conclusion = portfolio_size_conclusion,
          .steps = portfolio_size_steps,
          .extremal = portfolio_size_extremal,
          .random =
              [](Random& random) {
                const Rational digits = random.between(100, 999);
                Instance instance{.epsilon = digits * pow(Rational(10), -random.between(2, 7))};
                if (instance.epsilon >= fraction(1, 100)) {
                  instance.advice = random_points(random, 20, true);
                }
                return instance;
              },
          .space = [](long) -> SearchSpace {
            return {1, [](std::span<const double> point) {
                      return Instance{.epsilon = 2 * size_at(point[0], 4)};
                    }};
          },
          .not_covered = "time polynomial in 1/eps"};
}

}  // namespace consched
