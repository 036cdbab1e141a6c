#include <fmt/core.h>

#include "advice_options.hpp"
#include "command.hpp"
#include "consched/input/duration.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/output.hpp"
#include "consched/run/runner.hpp"
#include "output_options.hpp"
#include "plan_options.hpp"
#include "run_report.hpp"
#include "terminal.hpp"

namespace consched::cli {
namespace {

std::optional<Rational> span_option(const Arguments& arguments, const std::string& name,
                                    bool may_be_zero) {
  auto span = arguments.parsed(name, parse_duration);
  if (span && (span->sign() < (may_be_zero ? 0 : 1) || *span > 1'000'000'000)) {
    throw InputError(fmt::format("{} must be {} and at most 1e9 seconds, but is {}", name,
                                 may_be_zero ? "at least 0" : "positive",
                                 in_quotes(arguments.text(name))));
  }
  return span;
}

RunLimits chosen_limits(const Arguments& arguments) {
  RunLimits limits;
  limits.least_budget = span_option(arguments, "--min-budget", false).value_or(limits.least_budget);
  limits.deadline = span_option(arguments, "--deadline", false);
  limits.grace = span_option(arguments, "--grace", true).value_or(limits.grace);
  return limits;
}

Schedule schedule_to_run(const Arguments& arguments, const RunLimits& limits) {
  if (!arguments.has("ADVICE")) {
    for (const Option& option : plan_options() + advice_options()) {
      if (arguments.has(option.name)) {
        throw InputError(option.name + " needs ADVICE; without it the budgets simply double");
      }
    }
    return {};
  }
  PlanRequest request = plan_request(arguments);
  const Advice advice = read_advice(arguments, arguments.text("ADVICE")).advice;
  if (advice.mean().approximate() < limits.least_budget.approximate()) {
    tell(Style::warning, fmt::format("warning: the advice's mean is below the least budget of {} "
                                     "s, so there may be no result; lower --min-budget",
                                     seconds_text(limits.least_budget)));
  }
  return plan_for(advice, request, arguments).schedule;
}

Exit run_under_schedule(const Arguments& arguments) {
  // The advice counts from the start of the job, so the time to plan is on the clock.
  const RunClock clock;
  const CommandTemplate command(arguments.all("COMMAND"));
  const RunLimits limits = chosen_limits(arguments);
  const bool json = output_format(arguments) == "json";
  // A measured ratio is not worth thirty digits of a reader's time.
  const int digits = json || arguments.has("--digits") ? output_digits(arguments) : 4;
  const std::string out = arguments.text("--out");
  arguments.refuse_same_file("ADVICE", "--out");
  arguments.refuse_same_file("ADVICE", "--log");
  arguments.refuse_same_file("--log", "--out");

  StopSignals signals;
  Schedule schedule;
  if (const AbandonOnStop guard(limits.deadline); signals.received().empty()) {
    schedule = schedule_to_run(arguments, limits);
  }
  ResultFile result(out);
  RunLog log(arguments.text("--log"));
  log.start(command, out, schedule);
  const Runner runner{
      command, limits, clock, signals, tell_start, [&](const ContractRecord& record) {
        log.contract(record);
        tell_end(record);
      }};
  const RunSummary summary = runner.run(schedule, result);
  log.end(summary);

  const bool has_result = summary.profit.sign() > 0;
  try {
    if (json) {
      write_standard_output(run_summary_json(summary, schedule, digits));
    } else if (has_result) {
      write_standard_output(run_summary_text(summary, schedule, out, digits));
    }
  } catch (const OutputError& error) {
    // What ends a run often takes its terminal or its pipe too. The status is about the result.
    tell(Style::warning, error.what());
  }
  if (!has_result) {
    tell(Style::bad, no_result_text(summary, out));
  }
  return has_result ? Exit::done : Exit::violated;
}

}  // namespace

Command run_command() {
  const Options own{
      {.name = "ADVICE",
       .help = "When the run is likely to be stopped, in seconds from its start. Without advice "
               "the budgets are powers of two"},
      {.name = "COMMAND",
       .help = "The program and its arguments; no shell is involved. {budget} becomes the budget "
               "in seconds, {budget_ms} in whole milliseconds and {budget_s} in whole seconds. The "
               "result is the file written to {out}, or else standard output",
       .required = true,
       .repeatable = true,
       .after_dashes = true},
      {.name = "--out",
       .value = "FILE",
       .help = "Holds the result of the last finished contract, always whole",
       .required = true},
      {"--min-budget", "T", "The least budget worth running (default 1s)"},
      {"--deadline", "T", "End the run after this long, as SIGINT and SIGTERM do"},
      {"--grace", "T", "The time from SIGTERM to SIGKILL when a contract is stopped (default 1s)"},
      {"--log", "FILE", "Append a line of JSON for each contract"}};
  return {"run", "Make a program that needs its time budget up front safe to stop at any moment",
          "consched run --out best.txt --min-budget 0.1 --deadline 1s -- "
          "sh -c 'sleep {budget}; echo had {budget} s'",
          own + plan_options() + advice_options() + output_options(), run_under_schedule};
}

}  // namespace consched::cli
