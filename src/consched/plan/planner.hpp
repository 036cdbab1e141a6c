#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consched/plan/objective.hpp"
#include "consched/plan/robust/tolerance.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

struct PlanRequest {
  Objective objective = Objective::expected;
  /// The n of SEL_n. Without it the best of all 4-robust schedules is found.
  std::optional<long> portfolio;
  /// Minimise the worst case within this EMD radius instead of the consistency.
  std::optional<Real> tolerance;
  /// The relative gap to the best at which a search over phases may stop.
  Rational gap = fraction(1, 1000000);
};

/// A proved upper bound on the plan's consistency, and where it comes from.
struct Guarantee {
  Real bound;
  std::string source;
};

struct Plan {
  Schedule schedule;
  /// With a portfolio, the j of X(j/n).
  std::optional<long> index;
  Real consistency;
  Guarantee guarantee;
  /// What was minimised is at most 1 + gap times the least possible.
  Rational gap;
  std::optional<WorstCase> worst_case;
};

/// Throws InputError, with the reason, for parts of a request that do not go together.
void require_sensible(const PlanRequest& request);

/// Throws InputError, with the reason, for a request that makes no sense for the advice.
Plan make_plan(const Advice& advice, const PlanRequest& request, const Progress& progress = {});

/// The consistency if every interruption comes 1% earlier than advised.
Real consistency_if_early(const Schedule& schedule, const Advice& advice, Objective objective);

/// The indices of the contracts around the advice: from the last that finishes before nearly all of
/// it to the first that finishes after. Of more than 64, those nearest the mean are kept.
std::vector<long> contracts_around(const Schedule& schedule, const Advice& advice);

}  // namespace consched
