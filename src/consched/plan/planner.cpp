#include "consched/plan/planner.hpp"

#include <fmt/format.h>

#include "consched/evaluate/consistency.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/first/first_planner.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "consched/plan/parallel/parallel_planner.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

template <typename Value>
Value bounded(std::optional<Value> ratio) {
  if (!ratio) {
    throw UndecidedError("the search found no schedule with a bounded ratio");
  }
  return std::move(*ratio);
}

/// The theorem that bounds the consistency of the best schedule of the class.
std::optional<Guarantee> guarantee_of_best(const Advice& advice, const PlanProblem& problem) {
  const Points* points = advice.discrete();
  if (!problem.worth().is_length() ||
      (problem.first_class() != nullptr && !problem.platform.team().is_single())) {
    return std::nullopt;
  }
  if (const FirstClass* among = problem.first_class()) {
    if (!problem.is_tolerant() && points != nullptr && points->earliest() == points->latest()) {
      return Guarantee{least_growth(among->robustness),
                       "first-single: the smaller root of x^2 - Rx + R"};
    }
    if (problem.is_tolerant() || problem.objective != Objective::expected ||
        advice.earliest() < among->first) {
      return std::nullopt;
    }
    const Rational base = best_base(among->robustness);
    return Guarantee{geometric_bound(base),
                     "geometric-bound: b^2 ln b/(b - 1)^2 for b = " + to_exact_text(base)};
  }
  const Growth growth = problem.growth();
  // The paper has these for one processor and one problem.
  const auto source = [&](const std::string& single, const std::string& any) {
    return problem.platform.is_single() ? single : any;
  };
  if (const Portfolio* portfolio = problem.portfolio()) {
    return Guarantee{
        portfolio_bound(portfolio->size, growth),
        source("Theorem 3: 4n(2^(1/n) - 1)", "processors-portfolio: rn(b^(1/n) - 1)/(b - 1)") +
            fmt::format(" for n = {}", portfolio->size)};
  }
  if (problem.tolerance) {
    return Guarantee{growth.robustness(), source("Proposition 1: 4", "processors-robustness: r") +
                                              ", whatever the interruption"};
  }
  if (points == nullptr) {
    return Guarantee{any_advice_bound(growth),
                     source("Corollary 4: 4 ln 2", "processors-portfolio: r ln b/(b - 1)")};
  }
  const auto k = static_cast<long>(points->rows().distinct());
  const std::string times = fmt::format(" for k = {} times", k);
  // The best average ratio is at most the average, and so the worst, ratio of MULT_k.
  return problem.objective == Objective::expected
             ? Guarantee{atoms_bound(k, growth),
                         source("4k(1 - 2^(-1/k))", "processors-multi: rk(1 - b^(-1/k))/(b - 1)") +
                             times}
             : Guarantee{
                   multi_bound(k, growth),
                   source("Corollary 11: 2^(2 - 1/k)", "processors-multi: rb^(-1/k)") + times};
}

/// Scaling the times and a schedule together changes no ratio. So the advice is left as it is, and
/// the search runs on a clock that is slower by the margin.
PlanProblem on_slower_clock(PlanProblem problem) {
  const Rational kept = 1 - problem.margin;
  if (auto* among = std::get_if<FirstClass>(&problem.among)) {
    among->first /= kept;
    among->shortest /= kept;
  }
  problem.overhead /= kept;
  problem.held /= kept;
  if (problem.quality) {
    problem.quality->gain = problem.quality->gain.slowed(1 / kept);
  }
  if (auto& radius = problem.tolerance; radius && !radius->share_of_mean) {
    radius->amount /= kept;
  }
  return problem;
}

Choice searched(const Advice& advice, const PlanProblem& problem, const Progress& progress) {
  if (const FirstClass* among = problem.first_class()) {
    if (among->shortest.sign() > 0 &&
        less(chance_from(advice, among->shortest), ldexp(1, -1000), {64, 64}) == Truth::yes) {
      throw OutlivedError(
          "the advice leaves no contract a chance to finish, since none is shorter than twice the "
          "overhead");
    }
    return (problem.platform.is_single() ? choose_first : choose_parallel)(advice, *among, problem,
                                                                           progress);
  }
  if (const Portfolio* portfolio = problem.portfolio()) {
    const Selection chosen = select_from_portfolio(advice, portfolio->size, progress,
                                                   1 / (1 - problem.margin), problem.growth());
    return {chosen.schedule, chosen.gap, std::nullopt, chosen.index};
  }
  if (problem.objective != Objective::expected) {
    const DiscreteChoice best = best_aligned(require_discrete(advice, problem.objective),
                                             problem.objective, problem.growth());
    return {best.schedule, best.gap};
  }
  const Real radius = problem.tolerance.value_or(Radius()).of(advice);
  const Optimum best =
      best_schedule_within(advice, radius, problem.wanted_gap(), progress, problem.growth());
  return {best.schedule, best.gap};
}

void work_out_figures(Plan& plan, const Advice& advice, const PlanProblem& problem) {
  plan.schedule = plan.schedule.listed_past(advice.latest().value_or(0));
  plan.consistency =
      problem.held.sign() > 0
          ? advice.mean() / (expected_profit(plan.schedule, advice,
                                             Worth().of_budget(problem.overhead, problem.held)) +
                             problem.held)
          : bounded(consistency(plan.schedule, advice, problem.objective, problem.budget()));
  if (problem.tolerance) {
    plan.worst_case = bounded(worst_within(plan.schedule, advice, problem.tolerance->of(advice)));
  }
}

Plan judged(Choice choice, const Advice& advice, const PlanProblem& problem) {
  Plan plan{std::move(choice)};
  work_out_figures(plan, advice, problem);
  if (plan.lower_bound) {
    const Real& value = plan.worst_case ? plan.worst_case->ratio : plan.consistency;
    const Rational most = value.rational().value_or(value.enclose(64).upper());
    plan.gap = rounded_up(std::max(most / *plan.lower_bound - 1, Rational()), 7);
  }
  if (plan.most_worth) {
    const Real earned = expected_profit(plan.schedule, advice, problem.worth());
    const Rational least = earned.rational().value_or(earned.tighten(64).lower());
    const Rational scale = problem.quality ? problem.quality->range() : least;
    plan.gap = scale.sign() > 0 ? rounded_up((*plan.most_worth - least) / scale, 7)
                                : plan.most_worth->sign();
  }
  plan.optimal = problem.first_class() == nullptr && !problem.tolerance && plan.gap.sign() == 0;
  plan.guarantee = guarantee_of_best(advice, problem);
  if (auto& proved = plan.guarantee;
      proved && plan.gap.sign() > 0 &&
      at_most(plan.consistency, proved->bound, {64, 128}) != Truth::yes) {
    proved = {proved->bound * (1 + plan.gap), proved->source + ", times 1 + the gap"};
  }
  return plan;
}

}  // namespace

Schedule choose_schedule(const Advice& advice, const PlanProblem& problem) {
  return searched(advice, on_slower_clock(problem), {}).schedule.scaled(1 - problem.margin);
}

Plan make_plan(const Advice& advice, const PlanProblem& problem, const Progress& progress) {
  const PlanProblem slower = on_slower_clock(problem);
  Plan plan = judged(searched(advice, slower, progress), advice, slower);
  if (problem.margin.sign() == 0) {
    return plan;
  }
  plan.schedule = plan.schedule.scaled(1 - problem.margin);
  plan.optimal = false;
  work_out_figures(plan, advice, problem);
  // Each time has at least the profit that was planned for its earlier self.
  if (auto& proved = plan.guarantee) {
    proved = {proved->bound / (1 - problem.margin), proved->source + ", over 1 - the margin"};
    if (plan.schedule.geometric() &&
        less(proved->bound, plan.schedule.robustness(), {64, 64}) != Truth::yes) {
      proved = {plan.schedule.robustness(), "its robustness, whatever the interruption"};
    }
  }
  return plan;
}

}  // namespace consched
