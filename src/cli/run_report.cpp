#include "cli/run_report.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "cli/frame/terminal.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/json.hpp"
#include "consched/output/number_text.hpp"

namespace consched::cli {
namespace {

long outcome_count(const RunSummary& summary, std::size_t outcome) {
  return std::ranges::count(summary.contracts, static_cast<ContractOutcome>(outcome),
                            &ContractRecord::outcome);
}

bool is_late(const ContractRecord& record) {
  return record.outcome == ContractOutcome::finished && record.end > record.contract.planned.finish;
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

std::string failure_hint(const RunReport& report) {
  std::string hint;
  if (report.summary.contracts.back().reason.starts_with("the command exited")) {
    hint = "; if that status comes with a result, name it with --accept or --final";
  }
  if (report.rules.input.empty() && input_is_redirected()) {
    hint += "; if the command reads standard input, add --stdin -";
  }
  return hint + "; if the cause may pass, raise --retry";
}

/// A line is dropped rather than waited for: a reader that has paused must not hold up the
/// schedule.
void tell_if_heard(Style style, std::string_view message) {
  pollfd stream{STDERR_FILENO, POLLOUT, 0};
  if (poll(&stream, 1, 0) > 0) {
    tell(style, message);
  }
}

}  // namespace

void tell_warning(const std::string& message) {
  tell_if_heard(Style::warning, "warning: " + message);
}

void tell_resumption(const HeldResult& held) {
  tell_if_heard(Style::name,
                "resuming with a result from a budget of " + short_seconds(held.budget));
}

void tell_start(const PacedContract& contract) {
  tell_if_heard(Style::name, fmt::format("contract {} has {}, to finish by {}", contract.number,
                                         short_seconds(contract.budget),
                                         short_seconds(contract.planned.finish)));
}

void tell_end(const ContractRecord& record) {
  const bool passive = record.outcome == ContractOutcome::skipped ||
                       record.outcome == ContractOutcome::interrupted ||
                       record.outcome == ContractOutcome::rejected;
  std::string line =
      fmt::format("contract {} {}{} at {}", record.contract.number, passive ? "was " : "",
                  outcome_name(record.outcome), short_seconds(record.end));
  if (is_late(record)) {
    line += fmt::format(", {} late", short_seconds(record.end - record.contract.planned.finish));
  } else if (!record.reason.empty()) {
    line += ": " + record.reason;
  }
  const bool on_plan = record.outcome == ContractOutcome::finished && !is_late(record);
  tell_if_heard(on_plan ? Style::good : Style::warning, line);
}

std::string run_summary_text(const RunReport& report, int digits) {
  const RunSummary& summary = report.summary;
  std::string counts;
  for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
    if (const long count = outcome_count(summary, outcome); count > 0) {
      counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, outcome_names[outcome]);
    }
  }
  if (const long late = std::ranges::count_if(summary.contracts, is_late); late > 0) {
    counts += fmt::format("; {} late", late);
  }
  const std::optional<Real> planned = planned_ratio(report);
  return fmt::format(
      "run        {}\n"
      "contracts  {}\n"
      "result     {}, from a budget of {}{}\n"
      "ratio      {} achieved; {} at that time\n",
      stop_text(summary), counts.empty() ? "none" : counts, in_quotes(report.out),
      short_seconds(summary.profit),
      summary.profit == report.resumed_budget ? " in an earlier run" : "",
      number_text(summary.time / summary.profit, digits),
      planned ? "the schedule's own is " + number_text(*planned, digits)
              : "the schedule has no result");
}

std::string run_summary_json(const RunReport& report, int digits) {
  const RunSummary& summary = report.summary;
  Json counts = Json::object();
  for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
    if (ContractOutcome(outcome) != ContractOutcome::rejected || !report.rules.check.empty()) {
      counts.set(outcome_names[outcome], outcome_count(summary, outcome));
    }
  }
  const auto number = [&](const Real& value) { return Json::number(value, digits); };
  const Timetable& timetable = report.plan.timetable;
  const bool has_result = summary.profit.sign() > 0;
  const std::optional<Real> planned = planned_ratio(report);
  return Json::object(
             {{"schema", 1},
              {"schedule", !timetable.phase
                               ? Json()
                               : Json::object({{"phase", number(*timetable.phase)},
                                               {"lambda", number(*timetable.lambda)}})},
              {"stopped_by", stop_name(summary)},
              {"time", number(summary.time)},
              {"outcomes", counts},
              {"budget", has_result ? number(summary.profit) : Json()},
              {"ratio", has_result ? number(summary.time / summary.profit) : Json()},
              {"planned_ratio", planned ? number(*planned) : Json()},
              {"tolerance", report.plan.tolerance ? number(*report.plan.tolerance) : Json()},
              {"resumed_budget",
               report.resumed_budget.sign() > 0 ? number(report.resumed_budget) : Json()}})
      .text();
}

std::string no_result_text(const RunReport& report) {
  const RunSummary& summary = report.summary;
  const auto count = [&](ContractOutcome outcome) {
    return outcome_count(summary, static_cast<std::size_t>(outcome));
  };
  const auto last =
      std::find_if(summary.contracts.rbegin(), summary.contracts.rend(),
                   [](const ContractRecord& record) { return !record.reason.empty(); });
  std::string cause = stop_text(summary) + ", before any contract had finished";
  if (count(ContractOutcome::rejected) > 0) {
    cause = stop_text(summary) + ", and --check had rejected every result";
  } else if (summary.end == RunEnd::saturated) {
    cause = fmt::format("all {} contracts failed, the last because {}{}",
                        count(ContractOutcome::failed), last->reason, failure_hint(report));
  } else if (last != summary.contracts.rend()) {
    cause += fmt::format(" (the last failure: {})", last->reason);
  }
  return fmt::format("no result: {}; {} was not touched", cause, in_quotes(report.out));
}

}  // namespace consched::cli
