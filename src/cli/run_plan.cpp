#include "cli/run_plan.hpp"

#include <fmt/format.h>

#include "cli/frame/terminal.hpp"
#include "cli/requests.hpp"
#include "cli/run_report.hpp"
#include "consched/output/number_text.hpp"

namespace consched::cli {
namespace {

RunPlan plan_without_advice(const Request& request) {
  RunPlan plan;
  if (request.first) {
    // Of lengths that double, one lies between this and twice this.
    plan.timetable.least_budget = std::min(plan.timetable.least_budget, *request.first / 2);
  }
  return plan;
}

void warn_of_poor_prospects(const Advice& advice, const Timetable& timetable, const Pacing& pacing,
                            const Rational& held) {
  const Rational least = pacing.least_budget.value_or(timetable.least_budget);
  if (held.sign() == 0) {
    if (advice.mean().approximate() < least.approximate()) {
      tell_warning(
          fmt::format("the advice's mean is below the least budget of {} s, so there may be "
                      "no result; lower --min-budget",
                      seconds_text(least)));
    }
    return;
  }
  const auto is_hopeless = [&](const Real& chance) { return chance.approximate() < 1e-3; };
  const Rational to_beat = timetable.overhead + held;
  if (is_hopeless(chance_after(advice, to_beat))) {
    tell_warning(
        fmt::format("the advice leaves no hope of a better result: that takes more than "
                    "{:.4g} s, and the run is to be stopped sooner",
                    to_beat.approximate()));
    return;
  }
  const auto next = timetable.next;
  Slot slot = next();
  while (slot.length <= to_beat) {
    slot = next();
  }
  if (is_hopeless(chance_from(advice, slot.length))) {
    tell_warning(
        fmt::format("the advice leaves no hope that the next contract, of {:.4g} s, will "
                    "finish{}",
                    slot.length.approximate(),
                    timetable.phase ? "; with --first the run plans anew from its result" : ""));
  }
}

}  // namespace

RunPlan plan_to_run(const Arguments& arguments, const RunRequest& run, const Rational& held) {
  Request request = request_in(arguments, Task::run);
  if (request.advice.empty()) {
    for (const auto& [name, value] : request.given) {
      throw InputError(name + " needs ADVICE; without it the budgets simply double");
    }
    return plan_without_advice(request);
  }
  request.compare = false;
  const Rational& step = run.pacing.step;
  if (request.first &&
      *request.first < ceil(run.pacing.least_budget.value_or(step) / step) * step) {
    throw InputError(fmt::format(
        "--first {} is below the least budget that the command can get, so that contract could not "
        "run; raise it, lower --min-budget, or pass the budget in a finer unit",
        arguments.text("--first")));
  }
  Answer answer;
  try {
    answer = answer_to(request, terminal_observer());
  } catch (const OutlivedError& error) {
    tell_warning(error.what() + std::string("; the run goes on without advice"));
    return plan_without_advice(request);
  }
  if (request.chooses_tolerance) {
    tell(Style::heading, fmt::format("a tolerance of {} did best on held-out rows",
                                     number_text(answer.tolerance.value_or(0), 7)));
  }
  RunPlan plan{timetable_of(answer.schedule), answer.tolerance};
  warn_of_poor_prospects(answer.advice.front().advice, plan.timetable, run.pacing, held);
  return plan;
}

}  // namespace consched::cli
