#include "consched/plan/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/continuous/phase_search.hpp"
#include "consched/plan/discrete/discrete_optimum.hpp"
#include "consched/plan/first/first_planner.hpp"
#include "consched/plan/portfolio.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

Plan discrete_plan(const Points& points, Objective objective) {
  const DiscreteChoice best = best_aligned(points, objective);
  const auto k = static_cast<long>(points.rows().distinct());
  // The best average ratio is at most the average, and so the worst, ratio of MULT_k.
  Guarantee guarantee =
      objective == Objective::expected
          ? Guarantee{atoms_bound(k), fmt::format("4k(1 - 2^(-1/k)) for k = {} times", k)}
          : Guarantee{multi_bound(k), fmt::format("Corollary 11: 2^(2 - 1/k) for k = {} times", k)};
  if (best.gap.sign() > 0) {
    guarantee = {guarantee.bound * (1 + best.gap), guarantee.source + ", times 1 + the gap"};
  }
  return {best.schedule, std::nullopt, best.consistency, guarantee, best.gap};
}

Plan continuous_plan(const Advice& advice, const Rational& gap, const Progress& progress) {
  const Optimum best = best_schedule(advice, gap, progress);
  const Real value = consistency(best.schedule, advice);
  const bool within = best.gap.sign() == 0 || at_most(value, four_ln2(), {64, 128}) == Truth::yes;
  const Guarantee guarantee =
      within ? Guarantee{four_ln2(), "Corollary 4: 4 ln 2"}
             : Guarantee{four_ln2() * (1 + best.gap), "Corollary 4: 4 ln 2, times 1 + the gap"};
  return {best.schedule, std::nullopt, value, guarantee, best.gap};
}

/// Whether the advice has more than a little mass on the given side of a time. It only chooses what
/// is listed.
bool reaches(const Advice& advice, const Radical& time, bool later) {
  if (const Points* points = advice.points();
      points != nullptr &&
      (later ? Radical(points->latest()) >= time : Radical(points->earliest()) < time)) {
    return true;
  }
  Interval mass;
  for (const auto& [weight, family] : advice.components()) {
    const Interval survival = family->survival(time, 64, 24);
    mass += (later ? survival : 1 - survival) * weight;
  }
  return less(Interval(fraction(1, 1000), 64), mass) == Truth::yes;
}

}  // namespace

void require_sensible(const PlanRequest& request) {
  gap_bits(request.wanted_gap());
  if (const auto among = request.first_class()) {
    require_class(*among);
    if (request.portfolio) {
      throw InputError(
          "a portfolio and a first contract cannot be combined: SEL_n chooses among doubling "
          "schedules");
    }
    if (request.objective == Objective::average) {
      throw InputError(
          "a first contract can be planned for the objectives expected and worst, not for average");
    }
  } else if (request.robustness) {
    throw InputError(
        "a robustness needs a first contract: without one the plan doubles, and its robustness is "
        "4");
  }
  if (request.objective != Objective::expected && (request.portfolio || request.tolerance)) {
    throw InputError(fmt::format("a {} is defined for the objective expected only, not for {}",
                                 request.portfolio ? "portfolio" : "tolerance",
                                 name_of(request.objective)));
  }
  if (request.portfolio && request.tolerance) {
    throw InputError(
        "a portfolio and a tolerance cannot be combined: SEL_n chooses by the advice as given");
  }
}

Plan make_plan(const Advice& advice, const PlanRequest& request, const Progress& progress) {
  require_sensible(request);
  if (request.first) {
    return first_plan(advice, request, progress);
  }
  if (const auto size = request.portfolio) {
    const Selection chosen = select_from_portfolio(advice, *size, progress);
    Guarantee guarantee{portfolio_bound(*size),
                        fmt::format("Theorem 3: 4n(2^(1/n) - 1) for n = {}", *size)};
    if (chosen.gap.sign() > 0 && at_most(chosen.consistency, guarantee.bound) != Truth::yes) {
      guarantee = {guarantee.bound * (1 + chosen.gap), guarantee.source + ", times 1 + the gap"};
    }
    return {chosen.schedule, chosen.index, chosen.consistency, guarantee, chosen.gap};
  }
  if (const auto& radius = request.tolerance) {
    const Optimum best = best_schedule_within(advice, *radius, request.wanted_gap(), progress);
    return {best.schedule,
            std::nullopt,
            consistency(best.schedule, advice),
            Guarantee{4, "Proposition 1: 4, whatever the interruption"},
            best.gap,
            worst_within(best.schedule, advice, *radius)};
  }
  if (request.objective == Objective::expected && advice.discrete() == nullptr) {
    return continuous_plan(advice, request.wanted_gap(), progress);
  }
  return discrete_plan(require_discrete(advice, request.objective), request.objective);
}

AnySchedule planned_schedule(const Advice& advice, const PlanRequest& request) {
  require_sensible(request);
  if (request.first) {
    return first_schedule(advice, request);
  }
  if (const auto& radius = request.tolerance) {
    return best_schedule_within(advice, *radius, request.wanted_gap(), {}).schedule;
  }
  return make_plan(advice, request).schedule;
}

void require_gap_reached(const Plan& plan, const PlanRequest& request) {
  const bool tolerant = request.first && request.tolerance && request.tolerance->rational() != 0;
  if (!request.portfolio && (request.gap || !tolerant) && plan.gap > request.wanted_gap()) {
    throw UndecidedError(fmt::format("the search reached its limit at a gap of {}, above --gap",
                                     to_decimal(plan.gap, 2, Rounding::up)));
  }
}

std::vector<long> contracts_around(const Schedule& schedule, const Advice& advice) {
  constexpr long most = 64;
  long first = schedule.last_finished(advice.mean().tighten(32).upper());
  long last = first + 1;
  for (bool grew = true; grew;) {
    const long count = last - first + 1;
    first -= count < most && reaches(advice, schedule.finish(first), false) ? 1 : 0;
    last += last - first + 1 < most && reaches(advice, schedule.finish(last), true) ? 1 : 0;
    grew = last - first + 1 > count;
  }
  std::vector<long> indices(static_cast<std::size_t>(last - first + 1));
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

}  // namespace consched
