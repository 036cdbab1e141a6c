#include "cli/run_plan.hpp"

#include <fmt/format.h>

#include "cli/frame/terminal.hpp"
#include "cli/requests.hpp"
#include "cli/run_report.hpp"
#include "consched/output/number_text.hpp"

namespace consched::cli {

Options run_plan_options() { return options_of(Task::run); }

RunPlan plan_to_run(const Arguments& arguments, const Rational& least_budget) {
  if (!arguments.has("ADVICE")) {
    for (const Option& option : run_plan_options()) {
      if (arguments.has(option.name)) {
        throw InputError(option.name + " needs ADVICE; without it the budgets simply double");
      }
    }
    return {};
  }
  Request request = request_in(arguments, Task::run);
  request.compare = false;
  if (request.first && *request.first < least_budget) {
    throw InputError(fmt::format(
        "--first {} is below the least budget that the command can get, so that contract could not "
        "run; raise it, lower --min-budget, or pass the budget in a finer unit",
        arguments.text("--first")));
  }
  const Answer answer = answer_to(request, terminal_observer());
  if (answer.advice.front().advice.mean().approximate() < least_budget.approximate()) {
    tell_warning(
        fmt::format("the advice's mean is below the least budget of {} s, so there may be "
                    "no result; lower --min-budget",
                    seconds_text(least_budget)));
  }
  if (request.chooses_tolerance) {
    tell(Style::heading, fmt::format("a tolerance of {} did best on held-out rows",
                                     number_text(answer.tolerance.value_or(0), 7)));
  }
  return {timetable_of(answer.schedule), answer.tolerance};
}

}  // namespace consched::cli
