#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consched/plan/any_consistency.hpp"
#include "consched/plan/first/first_class.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

struct PlanRequest {
  Objective objective = Objective::expected;
  /// The n of SEL_n. Without it the best of all 4-robust schedules is found.
  std::optional<long> portfolio;
  /// Minimise the worst case within this EMD radius instead of the consistency.
  std::optional<Real> tolerance;
  /// The relative gap to the best at which a search may stop.
  std::optional<Rational> gap;
  /// Plan among the schedules whose first contract is at most this long, instead of the doubling
  /// ones, and allow them this ratio from the first finish on instead of 4.
  std::optional<Rational> first;
  std::optional<Rational> robustness;

  Rational wanted_gap() const { return gap.value_or(fraction(1, first ? 1000 : 1000000)); }
  std::optional<FirstClass> first_class() const {
    return first ? std::optional(FirstClass{*first, robustness.value_or(4)}) : std::nullopt;
  }
  /// The same among the doubling schedules.
  PlanRequest for_doubling() const { return {objective, portfolio, tolerance}; }
};

/// A proved upper bound on the plan's consistency, and where it comes from.
struct Guarantee {
  Real bound;
  std::string source;
};

struct Plan {
  AnySchedule schedule;
  /// With a portfolio, the j of X(j/n).
  std::optional<long> index;
  Real consistency;
  /// Nothing where none is proved.
  std::optional<Guarantee> guarantee;
  /// What was minimised is at most 1 + gap times the least possible.
  Rational gap;
  std::optional<WorstCase> worst_case;
};

/// Throws InputError, with the reason, for parts of a request that do not go together.
void require_sensible(const PlanRequest& request);

/// Throws InputError, with the reason, for a request that makes no sense for the advice.
Plan make_plan(const Advice& advice, const PlanRequest& request, const Progress& progress = {});

/// The schedule of that plan, without the work that only its figures need.
AnySchedule planned_schedule(const Advice& advice, const PlanRequest& request);

/// Throws UndecidedError if a search ended above the gap that it was to reach. A portfolio has none
/// to reach, nor by default has a first contract within a tolerance, where a large one prevents it.
void require_gap_reached(const Plan& plan, const PlanRequest& request);

/// The indices of the contracts around the advice: from the last that finishes before nearly all of
/// it to the first that finishes after. Of more than 64, those nearest the mean are kept.
std::vector<long> contracts_around(const Schedule& schedule, const Advice& advice);

}  // namespace consched
