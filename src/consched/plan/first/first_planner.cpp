#include "consched/plan/first/first_planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/first/endless_consistency.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/plan/first/tolerance/list_adversary.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

bool is_one_time(const Advice& advice) {
  return advice.discrete() != nullptr && advice.earliest() == advice.latest();
}

FirstResult best_of_class(const Timeline& timeline, const FirstClass& among, Objective objective,
                          const Rational& gap, const Progress& progress) {
  const Advice& advice = timeline.advice();
  if (is_one_time(advice)) {
    const EndlessSchedule best = best_for_one_time(among, advice.earliest());
    return {best, advice.earliest() / best.profit(advice.earliest())};
  }
  if (objective == Objective::worst) {
    require_discrete(advice, objective);
    return least_worst_ratio(timeline, among, gap, progress);
  }
  const MostProfit found = most_profit(outlook_of(timeline, gap), among, gap, progress);
  // No profit exceeds the time of the interruption.
  return {found.schedule, std::max(advice.mean().tighten(64).lower() / found.ceiling, Rational(1))};
}

FirstClass class_of(const PlanRequest& request) {
  return request.first_class().value_or(FirstClass());
}

/// A floor for a smaller radius holds for the tolerance too.
Rational least_radius(const PlanRequest& request) {
  const Real radius = request.tolerance.value_or(0);
  require_radius(radius);
  return radius.rational().value_or(radius.tighten(64).lower());
}

FirstResult searched(const Timeline& timeline, const PlanRequest& request,
                     const Progress& progress) {
  const FirstClass among = class_of(request);
  const Rational radius = least_radius(request);
  const FirstResult plain =
      best_of_class(timeline, among, request.objective, request.wanted_gap(), progress);
  return radius.sign() > 0
             ? least_worst_case(timeline, among, radius, request.wanted_gap(), plain, progress)
             : plain;
}

template <typename Value>
Value bounded(std::optional<Value> ratio) {
  if (!ratio) {
    throw UndecidedError("the search found no schedule with a bounded ratio");
  }
  return std::move(*ratio);
}

/// A short decimal that is at least value/floor − 1.
Rational gap_above(const Real& value, const Rational& floor) {
  const Rational gap = value.rational().value_or(value.enclose(64).upper()) / floor - 1;
  return rounded_up(std::max(gap, Rational()), 7);
}

std::optional<Guarantee> guarantee_of(const Advice& advice, const PlanRequest& request,
                                      const FirstClass& among, const Plan& plan) {
  if (request.tolerance && request.tolerance->rational() != 0) {
    return std::nullopt;
  }
  if (is_one_time(advice)) {
    return Guarantee{least_growth(among.robustness),
                     "first-single: the smaller root of x^2 - Rx + R"};
  }
  if (request.objective != Objective::expected || advice.earliest() < among.first) {
    return std::nullopt;
  }
  const Rational base = best_base(among.robustness);
  const Guarantee guarantee{geometric_bound(base),
                            "geometric-bound: b^2 ln b/(b - 1)^2 for b = " + to_exact_text(base)};
  return at_most(plan.consistency, guarantee.bound, {64, 128}) == Truth::yes
             ? guarantee
             : Guarantee{guarantee.bound * (1 + plan.gap),
                         guarantee.source + ", times 1 + the gap"};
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

EndlessSchedule first_schedule(const Advice& advice, const PlanRequest& request) {
  return searched(Timeline(advice), request, {}).schedule;
}

Plan first_plan(const Advice& advice, const PlanRequest& request, const Progress& progress) {
  const FirstClass among = class_of(request);
  const Timeline timeline(advice);
  const FirstResult found = searched(timeline, request, progress);
  const EndlessSchedule schedule = found.schedule.listed_past(advice.latest().value_or(0));
  Plan plan{schedule, std::nullopt,
            bounded(endless_consistency(schedule, advice, request.objective))};
  if (request.tolerance) {
    plan.worst_case = bounded(worst_within(schedule, advice, *request.tolerance));
  }
  plan.gap = gap_above(plan.worst_case ? plan.worst_case->ratio : plan.consistency, found.floor);
  plan.guarantee = guarantee_of(advice, request, among, plan);
  return plan;
}

}  // namespace consched
