#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <fstream>

#include "cli/frame/command.hpp"
#include "cli/frame/output_options.hpp"
#include "cli/requests.hpp"
#include "cli/run_report.hpp"
#include "consched/input/duration.hpp"
#include "consched/number/parse.hpp"
#include "consched/run/command_template.hpp"
#include "consched/run/process/signals.hpp"

namespace consched::cli {
namespace {

std::optional<Rational> span_option(const Arguments& arguments, const std::string& name,
                                    bool may_be_zero) {
  auto span = arguments.parsed(name, parse_duration);
  if (span && (span->sign() < (may_be_zero ? 0 : 1) || *span > longest_span)) {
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

std::optional<WorkOptions> chosen_work(const Arguments& arguments, const CommandTemplate& command) {
  if (!command.takes_work()) {
    for (const char* option : {"--work-rate", "--min-work"}) {
      if (arguments.has(option)) {
        throw InputError(fmt::format("{} needs {{work}} in the command", option));
      }
    }
    return std::nullopt;
  }
  const std::optional<Rational> rate = arguments.parsed("--work-rate", parse_rational);
  if (rate && (rate->sign() <= 0 || *rate > most_work)) {
    throw InputError("--work-rate must be positive and at most 1e18 units a second, but is " +
                     in_quotes(arguments.text("--work-rate")));
  }
  return WorkOptions{arguments.integer("--min-work", 1, most_work, 1),
                     rate ? std::optional(rate->approximate()) : std::nullopt};
}

Pacing chosen_pacing(const Arguments& arguments) {
  const CommandTemplate command(arguments.all("COMMAND"));
  const bool never_hangs = arguments.text("--hang-after") == "never";
  return {.least_budget = span_option(arguments, "--min-budget", false),
          .step = command.budget_step(),
          .retry = span_option(arguments, "--retry", true),
          .keep_going = arguments.has("--keep-going"),
          .hang_after = never_hangs ? std::nullopt : span_option(arguments, "--hang-after", true),
          .never_hangs = never_hangs,
          .work = chosen_work(arguments, command)};
}

RunRequest run_request(const Arguments& arguments) {
  RunRequest request{.command = arguments.all("COMMAND"),
                     .out = arguments.text("--out"),
                     .problems = arguments.all("--problem"),
                     .input = arguments.text("--stdin"),
                     .log = arguments.text("--log"),
                     .resume = arguments.has("--resume"),
                     .deadline = span_option(arguments, "--deadline", false),
                     .check = arguments.text("--check"),
                     .score = arguments.text("--score"),
                     .lower_is_better = arguments.has("--lower-is-better"),
                     .pacing = chosen_pacing(arguments)};
  for (const char* source : {"ADVICE", "--plan", "--quality"}) {
    if (arguments.has(source)) {
      request.sources.push_back(arguments.text(source));
    }
  }
  request.grace = span_option(arguments, "--grace", true).value_or(request.grace);
  request.accepted = arguments.parsed("--accept", parse_statuses).value_or(request.accepted);
  request.final = arguments.parsed("--final", parse_statuses).value_or(request.final);
  return request;
}

bool is_file_but_no_log(const std::string& path) {
  std::error_code missing;
  std::string line;
  return std::filesystem::is_regular_file(path, missing) &&
         std::getline(std::ifstream(path), line) && !line.starts_with(R"({"schema":)");
}

void refuse_clashes(const Arguments& arguments) {
  if (arguments.has("--resume") && !arguments.has("--log")) {
    throw InputError("--resume needs --log FILE, the log of the earlier run");
  }
  if (arguments.has("--lower-is-better") && !arguments.has("--score")) {
    throw InputError("--lower-is-better needs --score COMMAND");
  }
  const auto is_our_input = [&](const char* name) {
    return arguments.text(name) == "-" || arguments.text(name) == "/dev/stdin";
  };
  for (const char* source : {"ADVICE", "--plan", "--quality"}) {
    if (is_our_input(source) && is_our_input("--stdin")) {
      throw InputError(
          fmt::format("{} and --stdin cannot both be standard input; give one as a file", source));
    }
  }
  for (const char* read : {"ADVICE", "--plan", "--stdin"}) {
    arguments.refuse_same_file(read, "--out");
    arguments.refuse_same_file(read, "--log");
  }
  arguments.refuse_same_file("--log", "--out");
  // A run may add to the log that it learns from, but would spoil a table.
  if (is_file_but_no_log(arguments.text("--quality"))) {
    arguments.refuse_same_file("--quality", "--log");
  }
}

Exit run_under_schedule(const Arguments& arguments) {
  // The advice counts from the start of the job, so the time to plan is on the clock.
  const RunClock clock;
  const RunRequest request = run_request(arguments);
  const bool json = output_format(arguments) == "json";
  // A measured ratio is not worth thirty digits of a reader's time.
  const int digits = json || arguments.has("--digits") ? output_digits(arguments) : 4;
  refuse_clashes(arguments);

  RunPlan plan;
  const Planning planning = [&](const Rational& held) {
    plan = plan_to_run(arguments, request, held);
    return plan.timetable;
  };
  try {
    const RunSummary summary = carry_out(request, planning, clock, progress_lines(request, plan));
    return show_run({request, plan, summary}, json, digits);
  } catch (const Error&) {
    // The signals that ask for a stop are still caught, and would not end the wait to say this.
    limit_waiting_for_readers(1);
    throw;
  }
}

}  // namespace

Command run_command() {
  const Options own{
      {.name = "ADVICE",
       .help = "When the run is likely to be stopped, in seconds from its start. Without advice "
               "the budgets are powers of two"},
      {.name = "COMMAND",
       .help = "The program and its arguments; no shell is involved. {budget} becomes the budget "
               "in seconds, {budget_ms} in whole milliseconds and {budget_s} in whole seconds. "
               "{work} becomes a number of the program's own units, such as epochs, that fits into "
               "the budget. The "
               "result is the file written to {out}, or else standard output",
       .required = true,
       .repeatable = true,
       .after_dashes = true},
      {.name = "--out",
       .value = "FILE",
       .help = "Holds the result of the last finished contract, always whole. With / at its end it "
               "is a folder",
       .required = true},
      {"--min-budget", "T",
       "The least budget worth running (default 1s, and none for a schedule with a first "
       "contract)"},
      {"--work-rate", "R", "With {work}: a first guess at the units done in a second"},
      {"--min-work", "N", "With {work}: the least number to ask for (default 1)"},
      {.name = "--problem",
       .value = "NAME",
       .help = "One of several problems, each with its own result. {problem} in the command and in "
               "--out becomes the name",
       .repeatable = true},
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
      {"--score", "COMMAND",
       "Run this in sh with the new result as $1. It prints a number, and the result with the "
       "highest is kept"},
      {"--lower-is-better", "", "With --score: keep the result with the lowest number"},
      {"--keep-going", "", "Never end the run because the command ends early"},
      {"--hang-after", "T",
       "Stop a contract that runs this long past its budget, or never (default: the budget again, "
       "and 1s)"},
      {"--retry", "T",
       "Retry a command that fails quickly for this long (default: as long as the run has lasted, "
       "and at least 10s)"},
      {"--log", "FILE", "Append a line of JSON for each contract"},
      {"--resume", "", "With --log: keep an earlier run's result, and plan anew from it"}};
  return {"run", "Make a program that needs its time budget up front safe to stop at any moment",
          "consched run --out best.txt --min-budget 0.1 --deadline 1s -- "
          "sh -c 'sleep {budget}; echo had {budget} s'",
          own + options_of(Task::run) + output_options(), run_under_schedule};
}

}  // namespace consched::cli
