#include "cli/run_plan.hpp"

#include <fmt/format.h>

#include <set>

#include "cli/frame/terminal.hpp"
#include "cli/requests.hpp"
#include "cli/run_report.hpp"
#include "consched/output/number_text.hpp"

namespace consched::cli {
namespace {

/// The shortest contract that a geometric run could begin with.
Rational shortest_of_use(const RunRequest& run, const Rational& least, const Rational& held) {
  return std::max(run.pacing.least_budget.value_or(least), held);
}

RunPlan unadvised_plan(const Request& request, const RunRequest& run, const Rational& held) {
  const Schedule schedule = request.schedule.value_or(
      Geometric::finishing_at(Rational(1), Growth(request.problem.platform)));
  // Of lengths that double, one lies between a half of --first and the whole.
  const Rational least = std::min(Rational(1), request.first.value_or(2) / 2);
  RunPlan plan{
      timetable_of(schedule, shortest_of_use(run, least, held), request.overhead.value_or(0))};
  plan.timetable.least_budget = std::min(plan.timetable.least_budget, least);
  return plan;
}

void refuse_idle_options(const Request& request) {
  const bool is_given = request.schedule.has_value();
  if (is_given && !request.advice.empty()) {
    throw InputError(
        "ADVICE does not go with a schedule that is given, because that is not planned");
  }
  if (is_given && request.schedule->ends()) {
    throw InputError(
        "the schedule has a last contract, and a run needs one that goes on; continue "
        "a list with --robustness, or plan with --first");
  }
  const std::set<std::string> need_no_advice{"--plan",      "--finish-at",  "--lambda",  "--base",
                                             "--contracts", "--processors", "--overhead"};
  for (const auto& [name, value] : request.given) {
    if (request.advice.empty() && !need_no_advice.contains(name) &&
        (name != "--robustness" || !is_given)) {
      throw InputError(
          name + " needs ADVICE; without it " +
          (is_given ? "the given schedule is run as it is" : "the budgets simply double"));
    }
  }
}

void warn_of_short_advice(const Advice& advice, const Timetable& timetable, const Pacing& pacing) {
  const Rational least = pacing.least_budget.value_or(timetable.least_budget);
  if (advice.mean().approximate() < (timetable.overhead + least).approximate()) {
    tell_warning(fmt::format(
        "the advice's mean is below the {} s that the shortest contract takes, so there may be no "
        "result{}",
        seconds_text(timetable.overhead + least), least.sign() > 0 ? "; lower --min-budget" : ""));
  }
}

}  // namespace

RunPlan plan_to_run(const Arguments& arguments, const RunRequest& run, const Rational& held) {
  Request request = request_in(arguments, Task::run);
  const long problems = std::max(std::ssize(run.problems), 1L);
  request.problem.platform.problems = problems;
  request.problem.held = held;
  const Request settled = checked(request);
  refuse_idle_options(settled);
  if (settled.problem.platform.problems != problems) {
    throw InputError(fmt::format(
        "the schedule is for --problems {}, and this run has {}; name each with --problem",
        settled.problem.platform.problems, problems));
  }
  if (request.advice.empty()) {
    return unadvised_plan(settled, run, held);
  }
  request.compare = false;
  const Rational& step = run.pacing.step;
  const Rational overhead = request.overhead.value_or(0);
  if (request.first &&
      *request.first - overhead < ceil(run.pacing.least_budget.value_or(step) / step) * step) {
    throw InputError(fmt::format(
        "--first {}{} is below the least budget that the command can get, so that contract could "
        "not run; raise it, lower --min-budget, or pass the budget in a finer unit",
        arguments.text("--first"), overhead.sign() > 0 ? ", less the overhead," : ""));
  }
  Answer answer;
  try {
    answer = answer_to(request, terminal_observer());
  } catch (const OutlivedError& error) {
    tell_warning(error.what() + std::string("; the run goes on without advice"));
    return unadvised_plan(settled, run, held);
  }
  if (request.chooses_tolerance) {
    tell(Style::heading, fmt::format("a tolerance of {} did best on held-out rows",
                                     number_text(answer.tolerance.value_or(0), 7)));
  }
  RunPlan plan{timetable_of(answer.schedule, shortest_of_use(run, 1, held), overhead),
               answer.tolerance};
  if (held.sign() == 0) {
    warn_of_short_advice(answer.advice.front().advice, plan.timetable, run.pacing);
  } else {
    plan.advice_on_resuming = answer.advice.front().advice;
  }
  return plan;
}

// Only now is it known which contracts had too little time left to beat the kept result.
void warn_if_hopeless(const RunPlan& plan, const Rational& end) {
  if (plan.advice_on_resuming && chance_from(*plan.advice_on_resuming, end).approximate() < 1e-3) {
    tell_warning(
        fmt::format("the advice leaves no hope of a better result: the next comes after {:.4g} s, "
                    "and the run is to be stopped sooner",
                    end.approximate()));
  }
}

}  // namespace consched::cli
