#include "cli/run_plan.hpp"

#include <fmt/format.h>

#include "cli/options/advice_options.hpp"
#include "cli/options/plan_options.hpp"
#include "cli/run_report.hpp"

namespace consched::cli {

Options run_plan_options() { return plan_options() + advice_options(); }

RunPlan plan_to_run(const Arguments& arguments, const Rational& least_budget) {
  if (!arguments.has("ADVICE")) {
    for (const Option& option : run_plan_options()) {
      if (arguments.has(option.name)) {
        throw InputError(option.name + " needs ADVICE; without it the budgets simply double");
      }
    }
    return {};
  }
  PlanRequest request = plan_request(arguments);
  if (request.first && *request.first < least_budget) {
    throw InputError(fmt::format(
        "--first {} is below the least budget that the command can get, so that contract could not "
        "run; raise it, lower --min-budget, or pass the budget in a finer unit",
        arguments.text("--first")));
  }
  const Advice advice = advice_from_now(arguments).advice;
  if (advice.mean().approximate() < least_budget.approximate()) {
    tell_warning(
        fmt::format("the advice's mean is below the least budget of {} s, so there may be "
                    "no result; lower --min-budget",
                    seconds_text(least_budget)));
  }
  const AnySchedule schedule = plan_for(advice, request, arguments).schedule;
  return {timetable_of(schedule), request.tolerance};
}

}  // namespace consched::cli
