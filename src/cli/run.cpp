#include <fmt/format.h>

#include <charconv>

#include "cli/frame/command.hpp"
#include "cli/frame/terminal.hpp"
#include "cli/options/output_options.hpp"
#include "cli/run_report.hpp"
#include "consched/input/duration.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/output.hpp"
#include "consched/run/runner.hpp"
#include "consched/run/store/resume.hpp"
#include "consched/run/store/standard_input.hpp"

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

std::set<int> parse_statuses(std::string_view text) {
  std::set<int> statuses;
  for (std::size_t from = 0; from <= text.size();) {
    const std::string_view word = text.substr(from, text.find(',', from) - from);
    from += word.size() + 1;
    const std::string_view digits = word.substr(std::min(word.find_first_not_of(' '), word.size()));
    unsigned char status = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), status);
    if (error != std::errc() || end != digits.end()) {
      throw InputError(in_quotes(word) +
                       " is no exit status; give numbers from 0 to 255, as in 10,20");
    }
    statuses.insert(status);
  }
  return statuses;
}

RunRules chosen_rules(const Arguments& arguments) {
  RunRules rules;
  rules.deadline = span_option(arguments, "--deadline", false);
  rules.grace = span_option(arguments, "--grace", true).value_or(rules.grace);
  rules.accepted = arguments.parsed("--accept", parse_statuses).value_or(rules.accepted);
  rules.final = arguments.parsed("--final", parse_statuses).value_or(rules.final);
  rules.check = arguments.text("--check");
  return rules;
}

Pacing chosen_pacing(const Arguments& arguments, const CommandTemplate& command) {
  const Rational step = command.budget_step();
  // A schedule with a first contract says itself where to begin.
  const Rational least = arguments.has("--first") ? step : 1;
  return {span_option(arguments, "--min-budget", false).value_or(least), step,
          span_option(arguments, "--retry", true)};
}

void refuse_clashes(const Arguments& arguments) {
  if (arguments.has("--resume") && !arguments.has("--log")) {
    throw InputError("--resume needs --log FILE, the log of the earlier run");
  }
  const auto is_our_input = [&](const char* name) {
    return arguments.text(name) == "-" || arguments.text(name) == "/dev/stdin";
  };
  if (is_our_input("ADVICE") && is_our_input("--stdin")) {
    throw InputError("ADVICE and --stdin cannot both be standard input; give one as a file");
  }
  for (const char* read : {"ADVICE", "--stdin"}) {
    arguments.refuse_same_file(read, "--out");
    arguments.refuse_same_file(read, "--log");
  }
  arguments.refuse_same_file("--log", "--out");
}

void warn_of_risks(const Arguments& arguments, ResultFile& result) {
  if (!result.workspace().is_exclusive()) {
    tell_warning(
        fmt::format("the file system of {} has no locks, so a second run with that file "
                    "would not be refused",
                    result.name()));
  }
  if (!arguments.has("--resume") && result.has_content()) {
    tell_warning(
        fmt::format("{} exists, and the first result {}will replace it; to go on from an "
                    "earlier run, give --resume and its --log",
                    result.name(), arguments.has("--check") ? "to pass --check " : ""));
  }
}

Exit conclude(const RunReport& report, bool json, int digits) {
  const bool has_result = report.summary.profit.sign() > 0;
  try {
    if (json) {
      write_standard_output(run_summary_json(report, digits));
    } else if (has_result) {
      write_standard_output(run_summary_text(report, digits));
    }
  } catch (const OutputError& error) {
    // What ends a run often takes its terminal or its pipe too. The status is about the result.
    tell(Style::warning, error.what());
  }
  if (!has_result) {
    tell(Style::bad, no_result_text(report));
  }
  return has_result ? Exit::done : Exit::violated;
}

Exit run_under_schedule(const Arguments& arguments) {
  // The advice counts from the start of the job, so the time to plan is on the clock.
  const RunClock clock;
  const CommandTemplate command(arguments.all("COMMAND"));
  RunRules rules = chosen_rules(arguments);
  const Pacing pacing = chosen_pacing(arguments, command);
  const bool json = output_format(arguments) == "json";
  // A measured ratio is not worth thirty digits of a reader's time.
  const int digits = json || arguments.has("--digits") ? output_digits(arguments) : 4;
  refuse_clashes(arguments);

  StopSignals signals;
  ResultFile result(arguments.text("--out"), command.words());
  const Guardian guardian([&] { result.workspace().leave(); });
  Resumption from;
  if (arguments.has("--resume")) {
    from = read_resumption(arguments.text("--log"), command, result, tell_warning);
  }
  RunPlan plan;
  if (const AbandonOnStop guard(rules.deadline ? *rules.deadline - clock.now() : rules.deadline,
                                from.held.budget.sign() > 0);
      signals.received().empty() && !from.held.solved) {
    plan = plan_to_run(arguments, ceil(pacing.least_budget / pacing.step) * pacing.step);
    if (arguments.has("--stdin")) {
      rules.input = rereadable(arguments.text("--stdin"), result.workspace());
    }
  }

  const Pacer pacer(plan.timetable, pacing, from);
  RunLog log(arguments.text("--log"), tell_warning);
  log.start(command, result, plan.timetable, from.held.budget, pacer.next_length());
  if (from.held.budget.sign() > 0) {
    tell_resumption(from.held);
  }
  // A command that cannot be started gets its error alone.
  const auto on_start = [&, warned = false](const PacedContract& contract) mutable {
    if (!std::exchange(warned, true)) {
      warn_of_risks(arguments, result);
    }
    tell_start(contract);
  };
  const Runner runner{command, rules, clock,    signals,  guardian,
                      result,  log,   on_start, tell_end, tell_warning};
  const RunSummary summary = runner.run(pacer, from.held);
  return conclude({summary, plan, rules, arguments.text("--out"), from.held.budget}, json, digits);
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
      {"--min-budget", "T", "The least budget worth running (default 1s, and none with --first)"},
      {"--deadline", "T", "End the run after this long, as SIGINT and SIGTERM do"},
      {"--grace", "T",
       "The time for output to arrive after the command's exit, and from SIGTERM to SIGKILL "
       "(default 1s)"},
      {"--accept", "N,N,...", "The exit statuses with which a contract has finished (default 0)"},
      {"--final", "N,N,...",
       "The exit statuses that mean solved: keep that result, and end the run"},
      {"--stdin", "FILE", "Give each contract this file as its input; - for the run's own input"},
      {"--check", "COMMAND",
       "Run this in sh with the new result as $1 and the kept one, if any, as $2. Only status 0 "
       "lets the new one replace it"},
      {"--retry", "T",
       "Retry a command that fails quickly for this long (default: as long as the run has lasted, "
       "and at least 10s)"},
      {"--log", "FILE", "Append a line of JSON for each contract"},
      {"--resume", "",
       "With --log: keep an earlier run's result until a longer contract finishes"}};
  return {"run", "Make a program that needs its time budget up front safe to stop at any moment",
          "consched run --out best.txt --min-budget 0.1 --deadline 1s -- "
          "sh -c 'sleep {budget}; echo had {budget} s'",
          own + run_plan_options() + output_options(), run_under_schedule};
}

}  // namespace consched::cli
