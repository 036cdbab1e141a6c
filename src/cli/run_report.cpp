#include "cli/run_report.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "cli/frame/terminal.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/json.hpp"
#include "consched/output/number_text.hpp"
#include "consched/run/process/signals.hpp"

namespace consched::cli {
namespace {

long outcome_count(const RunSummary& summary, std::size_t outcome) {
  return std::ranges::count(summary.contracts, static_cast<ContractOutcome>(outcome),
                            &ContractRecord::outcome);
}

/// For people: to the millisecond, unless that would show nothing.
std::string short_seconds(const Rational& seconds) {
  const Rational cut = floor(seconds * 1000) / 1000;
  return seconds_text(cut.sign() > 0 ? cut : seconds) + " s";
}

std::string stop_text(const RunSummary& summary) {
  const std::string time = short_seconds(summary.time);
  if (summary.end == RunEnd::solved) {
    return summary.contracts.empty() ? "solved by an earlier run" : "solved at " + time;
  }
  if (summary.end == RunEnd::saturated) {
    return fmt::format("stopped at {}, as the command ends early whatever its budget", time);
  }
  return fmt::format("stopped by {} at {}",
                     summary.end == RunEnd::deadline ? "the deadline" : stop_name(summary), time);
}

/// Nothing before the finish of a first contract.
std::optional<Real> planned_ratio(const RunReport& report) {
  const Real profit = report.plan.timetable.profit(report.summary.time);
  if (profit.rational() == Rational()) {
    return std::nullopt;
  }
  return Real(report.summary.time) / profit;
}

/// Whether the runner was given something to read, as a solver would be.
bool input_is_redirected() {
  struct stat about{};
  return fstat(STDIN_FILENO, &about) == 0 && (S_ISFIFO(about.st_mode) || about.st_size > 0);
}

std::string failure_hint(const RunRequest& request, const std::string& reason) {
  std::string hint;
  if (reason.starts_with("the command exited")) {
    hint = "; if that status comes with a result, name it with --accept or --final";
  }
  if (request.pacing.work) {
    hint += "; if the command refuses so little work, raise --min-work";
  }
  if (request.input.empty() && input_is_redirected()) {
    hint += "; if the command reads standard input, add --stdin -";
  }
  return hint + "; if the cause may pass, raise --retry";
}

// The command shares the stream, and may fill it between the question and the write.
void tell_if_heard(Style style, std::string_view message) {
  if (is_writable(STDERR_FILENO)) {
    limit_waiting_for_readers(fraction(1, 50));
    tell(style, message);
    limit_waiting_for_readers(0);
  }
}

std::string contract_name(const PacedContract& contract, const RunRequest& request) {
  return fmt::format("contract {}{}", contract.number,
                     request.problems.empty()
                         ? ""
                         : " of " + in_quotes(request.problems[contract.planned.problem]));
}

void tell_start(const PacedContract& contract, const RunRequest& request,
                const Timetable& timetable) {
  tell_if_heard(Style::name,
                fmt::format("{} has {}{}{}, to finish by {}", contract_name(contract, request),
                            short_seconds(contract.budget),
                            contract.work > 0 ? fmt::format(" for work {}", contract.work) : "",
                            timetable.processors > 1
                                ? fmt::format(" on processor {}", contract.planned.processor + 1)
                                : "",
                            short_seconds(contract.planned.finish)));
}

void tell_end(const ContractRecord& record, const RunRequest& request) {
  const bool finished = record.outcome == ContractOutcome::finished;
  const bool active = finished || record.outcome == ContractOutcome::failed ||
                      record.outcome == ContractOutcome::hung;
  std::string line =
      fmt::format("{} {}{} at {}", contract_name(record.contract, request), active ? "" : "was ",
                  outcome_name(record.outcome), short_seconds(record.end));
  if (record.is_late()) {
    line += fmt::format(", {} late", short_seconds(record.end - record.contract.planned.finish));
  }
  if (record.result.score) {
    line += ", with a score of " + fmt::to_string(nearest_double(*record.result.score));
  }
  if (!record.reason.empty()) {
    line += ": " + record.reason;
  }
  tell_if_heard(finished && !record.is_late() ? Style::good : Style::warning, line);
}

std::string result_line(const ProblemSummary& problem) {
  const HeldResult& held = problem.held;
  return fmt::format(
      "result     {}, from a budget of {}{}{}{}\n", in_quotes(problem.out),
      short_seconds(held.budget), held.work > 0 ? fmt::format(" and work {}", held.work) : "",
      held.budget == problem.resumed.budget ? " in an earlier run" : "",
      held.score ? ", with a score of " + fmt::to_string(nearest_double(*held.score)) : "");
}

std::string run_summary_text(const RunReport& report, int digits) {
  const RunSummary& summary = report.summary;
  std::string counts;
  for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
    if (const long count = outcome_count(summary, outcome); count > 0) {
      counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, outcome_names[outcome]);
    }
  }
  if (const long late = std::ranges::count_if(summary.contracts, &ContractRecord::is_late);
      late > 0) {
    counts += fmt::format("; {} late", late);
  }
  std::string results;
  for (const ProblemSummary& problem : summary.problems) {
    results += problem.held.exists() ? result_line(problem) : "";
  }
  if (results.empty()) {
    return "";
  }
  std::string text = fmt::format("run        {}\ncontracts  {}\n{}", stop_text(summary),
                                 counts.empty() ? "none" : counts, results);
  if (const HeldResult& least = summary.least_served().held; least.exists()) {
    const std::optional<Real> planned = planned_ratio(report);
    text += fmt::format("ratio      {} achieved; {} at that time\n",
                        number_text(summary.time / least.budget, digits),
                        planned ? "the schedule's own is " + number_text(*planned, digits)
                                : "the schedule has no result");
  }
  return text;
}

std::string run_summary_json(const RunReport& report, int digits) {
  const RunSummary& summary = report.summary;
  const Timetable& timetable = report.plan.timetable;
  Json counts = Json::object();
  const bool judges = !report.request.check.empty() || !report.request.score.empty();
  for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
    const bool is_usual = ContractOutcome(outcome) != ContractOutcome::superseded &&
                          (ContractOutcome(outcome) != ContractOutcome::rejected || judges);
    if (const long count = outcome_count(summary, outcome); is_usual || count > 0) {
      counts.set(outcome_names[outcome], count);
    }
  }
  const auto number = [&](const auto& value) {
    return value ? Json::number(*value, digits) : Json();
  };
  const auto with_result = [&](Json object, const ProblemSummary& problem) {
    const HeldResult& held = problem.held;
    object.set("budget", held.exists() ? Json::number(held.budget, digits) : Json());
    object.set("ratio", held.exists() ? Json::number(summary.time / held.budget, digits) : Json());
    object.set("resumed_budget",
               problem.resumed.exists() ? Json::number(problem.resumed.budget, digits) : Json());
    object.set("work", held.work > 0 ? Json(held.work) : Json());
    object.set("score", number(held.score));
    return object;
  };
  std::vector<Json> results;
  results.reserve(summary.problems.size());
  for (const ProblemSummary& problem : summary.problems) {
    results.push_back(
        with_result(Json::object({{"name", problem.name.empty() ? Json() : Json(problem.name)},
                                  {"out", problem.out},
                                  {"solved", problem.held.solved}}),
                    problem));
  }
  const Json schedule =
      timetable.phase
          ? Json::object({{"phase", number(timetable.phase)}, {"lambda", number(timetable.lambda)}})
          : Json();
  return with_result(Json::object({{"schema", 1},
                                   {"schedule", schedule},
                                   {"processors", timetable.processors},
                                   {"problems", summary.problems.size()},
                                   {"stopped_by", stop_name(summary)},
                                   {"time", Json::number(summary.time, digits)},
                                   {"outcomes", counts},
                                   {"planned_ratio", number(planned_ratio(report))},
                                   {"tolerance", number(report.plan.tolerance)}}),
                     summary.least_served())
      .set("results", results)
      .text();
}

/// Why a problem has no result, in one line.
std::string no_result_text(const RunReport& report, std::size_t index) {
  const RunSummary& summary = report.summary;
  long failures = 0;
  bool was_rejected = false;
  std::string reason;
  for (const ContractRecord& record : summary.contracts) {
    if (record.contract.planned.problem == index) {
      failures += record.outcome == ContractOutcome::failed ? 1 : 0;
      was_rejected = was_rejected || record.outcome == ContractOutcome::rejected;
      reason = record.reason.empty() ? reason : record.reason;
    }
  }
  std::string cause = stop_text(summary) + ", before any contract had finished";
  if (was_rejected) {
    cause = fmt::format("{}, and {} had rejected every result (the last: {})", stop_text(summary),
                        reason.starts_with("the check") ? "--check" : "--score", reason);
  } else if (summary.end == RunEnd::saturated) {
    cause = fmt::format("all {} contracts failed, the last because {}{}", failures, reason,
                        failure_hint(report.request, reason));
  } else if (!reason.empty()) {
    cause += fmt::format(" (the last failure: {})", reason);
  } else if (report.request.pacing.work) {
    cause += "; one unit of work may take longer than that";
  }
  return fmt::format("no result: {}; {} was not touched", cause,
                     in_quotes(summary.problems[index].out));
}

/// What ends a run often takes its terminal or its pipe too, so a failure here is only a warning.
void print_while_heard(std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(STDOUT_FILENO, text.data(), text.size());
    if (count < 0) {
      tell(Style::warning, fmt::format("cannot write to standard output: {}",
                                       errno == EINTR ? "nothing reads it" : std::strerror(errno)));
      return;
    }
    text.remove_prefix(static_cast<std::size_t>(count));
  }
}

}  // namespace

void tell_warning(const std::string& message) {
  tell_if_heard(Style::warning, "warning: " + message);
}

RunListener progress_lines(const RunRequest& request, const RunPlan& plan) {
  return {tell_warning,
          [](const ProblemSummary& problem) {
            tell_if_heard(Style::name,
                          fmt::format("resuming {} with a result from a budget of {}",
                                      in_quotes(problem.out), short_seconds(problem.held.budget)));
          },
          [&, ends = std::vector<Rational>()](const PacedContract& contract) mutable {
            tell_start(contract, request, plan.timetable);
            if (ends.size() < plan.timetable.processors) {
              ends.push_back(contract.start + contract.forecast);
              if (ends.size() == plan.timetable.processors) {
                warn_if_hopeless(plan, std::ranges::min(ends));
              }
            }
          },
          [&](const ContractRecord& record) { tell_end(record, request); }};
}

Exit show_run(const RunReport& report, bool json, int digits) {
  const std::string text =
      json ? run_summary_json(report, digits) : run_summary_text(report, digits);
  limit_waiting_for_readers(fraction(1, 4));
  print_while_heard(text);
  Exit status = Exit::done;
  for (std::size_t index = 0; index < report.summary.problems.size(); ++index) {
    if (!report.summary.problems[index].held.exists()) {
      if (status == Exit::done || is_writable(STDERR_FILENO)) {
        tell(Style::bad, no_result_text(report, index));
      }
      status = Exit::violated;
    }
  }
  return status;
}

}  // namespace consched::cli
