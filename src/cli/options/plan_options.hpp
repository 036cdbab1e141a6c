#pragma once

#include <optional>

#include "cli/frame/command.hpp"
#include "consched/input/load.hpp"
#include "consched/plan/held_out.hpp"

namespace consched::cli {

/// --objective, --tolerance and --elapsed.
Options objective_options();
Objective chosen_objective(const Arguments& arguments);
/// The EMD radius: a time, or a percentage of the advice's mean.
std::optional<Real> chosen_tolerance(const Arguments& arguments, const Advice& advice);

/// Reads ADVICE, and conditions it on --elapsed.
LoadedAdvice advice_from_now(const Arguments& arguments);
/// What --elapsed adds to the description of the advice.
std::string elapsed_note(const Arguments& arguments);

/// Those, and --portfolio, --epsilon and --gap.
Options plan_options();
/// Everything but the tolerance, so that a bad option is refused before any file is read.
PlanRequest plan_request(const Arguments& arguments);
/// Adds the tolerance, and gives the held-out scores if that or `folds` asks for any.
std::optional<HeldOut> settle_tolerance(const Advice& advice, PlanRequest& request,
                                        const Arguments& arguments,
                                        std::optional<std::size_t> folds = std::nullopt);
/// Adds the tolerance and plans, with progress on a terminal.
Plan plan_for(const Advice& advice, PlanRequest& request, const Arguments& arguments);

}  // namespace consched::cli
