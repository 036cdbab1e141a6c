#pragma once

#include <optional>

#include "command.hpp"
#include "consched/plan/planner.hpp"

namespace consched::cli {

/// --objective and --tolerance.
Options objective_options();
Objective chosen_objective(const Arguments& arguments);
/// The EMD radius: a time, or a percentage of the advice's mean.
std::optional<Rational> chosen_tolerance(const Arguments& arguments, const Advice& advice);

/// Those two, and --portfolio, --epsilon and --gap.
Options plan_options();
/// Everything but the tolerance, so that a bad option is refused before any file is read.
PlanRequest plan_request(const Arguments& arguments);
/// Adds the tolerance and plans, with progress on a terminal.
Plan plan_for(const Advice& advice, PlanRequest& request, const Arguments& arguments);

}  // namespace consched::cli
