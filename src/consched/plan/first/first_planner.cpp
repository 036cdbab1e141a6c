#include "consched/plan/first/first_planner.hpp"

#include <algorithm>

#include "consched/evaluate/consistency.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// A gap that was asked for is worth a wait, and a small one a longer wait.
Patience patience_for(const PlanProblem& problem) {
  if (!problem.gap) {
    return 1;
  }
  return *problem.gap <= fraction(1, 1000) ? 8 : 2;
}

FirstResult best_of_class(const Tails& tails, const FirstClass& among, const PlanProblem& problem,
                          const Progress& progress) {
  const Advice& advice = tails.advice();
  const Objective objective = problem.objective;
  const Rational gap = problem.wanted_gap();
  if (advice.discrete() != nullptr && advice.earliest() == advice.latest()) {
    const Schedule best = best_for_one_time(among, advice.earliest());
    return {best, advice.earliest() / best.profit(advice.earliest()).coefficient()};
  }
  if (objective == Objective::worst) {
    require_discrete(advice, objective);
    return least_worst_ratio(tails, among, gap, progress);
  }
  const MostProfit found =
      most_profit(distribution_of(tails, gap), among, gap, progress, patience_for(problem));
  // No profit exceeds the time of the interruption.
  return {found.schedule,
          std::max(advice.mean().tighten(64).lower() / found.upper_bound, Rational(1))};
}

Choice most_worth_of_class(const Tails& tails, const FirstClass& among, const PlanProblem& problem,
                           const Progress& progress) {
  const Advice& advice = tails.advice();
  const Worth worth = problem.worth();
  // For one time, the longest contract is the best whatever it is worth.
  if (advice.discrete() != nullptr && advice.earliest() == advice.latest()) {
    if (const Schedule best = best_for_one_time(among, advice.earliest());
        best.lengths().front() >= among.shortest) {
      return {.schedule = best, .most_worth = worth(best.profit(advice.earliest()).coefficient())};
    }
  }
  const Rational gap = problem.wanted_gap();
  const MostProfit found =
      most_profit(distribution_of(tails, gap, worth), among, gap, progress, patience_for(problem));
  return {.schedule = found.schedule, .most_worth = rounded_up(found.upper_bound, 17)};
}

}  // namespace

Real geometric_bound(const Rational& base) {
  return Real(pow(base / (base - 1), 2)) * log(Real(base));
}

Rational best_base(const Rational& robustness) {
  // The robustness allows the bases up to ζ₂, and the bound is least near 3.51286.
  const Rational growth = safe_growth(robustness);
  return std::min(floor(growth / (growth - 1) * 100000), Rational(351286)) / 100000;
}

Choice choose_first(const Advice& advice, const FirstClass& among, const PlanProblem& problem,
                    const Progress& progress) {
  const Tails tails(advice);
  if (!problem.worth().is_length()) {
    return most_worth_of_class(tails, among, problem, progress);
  }
  const Rational gap = problem.wanted_gap();
  const double share = problem.is_tolerant() ? 0.1 : 1;
  FirstResult found = best_of_class(tails, among, problem, part_of(progress, 0, share));
  if (problem.is_tolerant()) {
    // A lower bound for a smaller radius holds for the tolerance too.
    const Real radius = problem.tolerance.value_or(Radius()).of(advice);
    found = least_worst_case(tails, among, radius.rational().value_or(radius.tighten(64).lower()),
                             gap, found, part_of(progress, share, 1), patience_for(problem));
  }
  return {found.schedule, 0, found.lower_bound};
}

}  // namespace consched
