#include "run_report.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "consched/number/parse.hpp"
#include "consched/output/json.hpp"
#include "consched/output/number_text.hpp"
#include "terminal.hpp"

namespace consched::cli {
namespace {

constexpr std::array outcome_names{"finished", "failed", "hung", "interrupted", "skipped"};

const char* outcome_name(ContractOutcome outcome) {
  return outcome_names.at(static_cast<std::size_t>(outcome));
}

long outcome_count(const RunSummary& summary, std::size_t outcome) {
  return std::ranges::count(summary.contracts, static_cast<ContractOutcome>(outcome),
                            &ContractRecord::outcome);
}

bool is_late(const ContractRecord& record) {
  return record.outcome == ContractOutcome::finished && record.end > record.contract.planned_finish;
}

std::string stop_name(const RunSummary& summary) {
  if (summary.end != RunEnd::signal) {
    return summary.end == RunEnd::deadline ? "deadline" : "saturated";
  }
  if (summary.signal == SIGHUP) {
    return "SIGHUP";
  }
  return summary.signal == SIGINT ? "SIGINT" : "SIGTERM";
}

/// For people: to the millisecond, unless that would show nothing.
std::string short_seconds(const Rational& seconds) {
  const Rational cut = floor(seconds * 1000) / 1000;
  return seconds_text(cut.sign() > 0 ? cut : seconds) + " s";
}

Json seconds_json(const Rational& seconds) { return std::stod(seconds_text(seconds)); }

std::string stop_text(const RunSummary& summary) {
  const std::string time = short_seconds(summary.time);
  if (summary.end == RunEnd::saturated) {
    return fmt::format("stopped at {}, as the command ends early whatever its budget", time);
  }
  return fmt::format("stopped by {} at {}",
                     summary.end == RunEnd::deadline ? "the deadline" : stop_name(summary), time);
}

Real planned_ratio(const RunSummary& summary, const Schedule& schedule) {
  return Radical(summary.time) / schedule.profit(summary.time);
}

/// A line is dropped rather than waited for: a reader that has paused must not hold up the
/// schedule.
void tell_if_heard(Style style, std::string_view message) {
  pollfd stream{STDERR_FILENO, POLLOUT, 0};
  if (poll(&stream, 1, 0) > 0) {
    tell(style, message);
  }
}

std::string utc_now_text() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%TZ", &parts);
  return text.data();
}

bool ends_in_mid_line(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    return false;
  }
  const Descriptor file = Descriptor::open(path, O_RDONLY);
  char last = '\n';
  return lseek(file.number(), -1, SEEK_END) >= 0 && read(file.number(), &last, 1) == 1 &&
         last != '\n';
}

}  // namespace

RunLog::RunLog(const std::string& path) : path_(path) {
  if (path.empty()) {
    return;
  }
  // Without blocking, so that a pipe that nobody reads cannot hold up the run.
  file_ = Descriptor::open(path, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK);
  if (!file_.is_open()) {
    throw_errno("write the log " + in_quotes(path));
  }
  if (ends_in_mid_line(path)) {
    append("\n");
  }
}

void RunLog::append(const std::string& line) {
  if (file_.is_open() && !file_.write(line)) {
    const char* cause = std::strerror(errno);
    tell(Style::warning, fmt::format("cannot write the log {}: {}; the run goes on without it",
                                     in_quotes(path_), cause));
    file_ = Descriptor();
  }
}

void RunLog::start(const CommandTemplate& command, const std::string& out,
                   const Schedule& schedule) {
  const std::vector<Json> words(command.words().begin(), command.words().end());
  append(Json::object({{"schema", 1},
                       {"event", "start"},
                       {"date", utc_now_text()},
                       {"command", words},
                       {"out", out},
                       {"phase", Real(schedule.phase()).approximate()}})
             .line());
}

void RunLog::contract(const ContractRecord& record) {
  const PacedContract& contract = record.contract;
  append(Json::object({{"schema", 1},
                       {"event", "contract"},
                       {"number", contract.number},
                       {"planned_length", seconds_json(contract.planned_length)},
                       {"planned_finish", seconds_json(contract.planned_finish)},
                       {"budget", seconds_json(contract.budget)},
                       {"start", seconds_json(contract.start)},
                       {"end", seconds_json(record.end)},
                       {"outcome", outcome_name(record.outcome)},
                       {"reason", record.reason.empty() ? Json() : Json(record.reason)}})
             .line());
}

void RunLog::end(const RunSummary& summary) {
  const bool has_result = summary.profit.sign() > 0;
  append(Json::object(
             {{"schema", 1},
              {"event", "end"},
              {"stopped_by", stop_name(summary)},
              {"time", seconds_json(summary.time)},
              {"budget", has_result ? seconds_json(summary.profit) : Json()},
              {"ratio", has_result ? Json((summary.time / summary.profit).approximate()) : Json()}})
             .line());
}

void tell_start(const PacedContract& contract) {
  tell_if_heard(Style::name, fmt::format("contract {} has {}, to finish by {}", contract.number,
                                         short_seconds(contract.budget),
                                         short_seconds(contract.planned_finish)));
}

void tell_end(const ContractRecord& record) {
  const bool passive =
      record.outcome == ContractOutcome::skipped || record.outcome == ContractOutcome::interrupted;
  std::string line =
      fmt::format("contract {} {}{} at {}", record.contract.number, passive ? "was " : "",
                  outcome_name(record.outcome), short_seconds(record.end));
  if (is_late(record)) {
    line += fmt::format(", {} late", short_seconds(record.end - record.contract.planned_finish));
  } else if (!record.reason.empty()) {
    line += ": " + record.reason;
  }
  const bool on_plan = record.outcome == ContractOutcome::finished && !is_late(record);
  tell_if_heard(on_plan ? Style::good : Style::warning, line);
}

std::string run_summary_text(const RunSummary& summary, const Schedule& schedule,
                             const std::string& out, int digits) {
  std::string counts;
  for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
    if (const long count = outcome_count(summary, outcome); count > 0) {
      counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, outcome_names[outcome]);
    }
  }
  if (const long late = std::ranges::count_if(summary.contracts, is_late); late > 0) {
    counts += fmt::format("; {} late", late);
  }
  return fmt::format(
      "run        {}\n"
      "contracts  {}\n"
      "result     {}, from a budget of {}\n"
      "ratio      {} achieved; the schedule's own is {} at that time\n",
      stop_text(summary), counts, in_quotes(out), short_seconds(summary.profit),
      number_text(summary.time / summary.profit, digits),
      number_text(planned_ratio(summary, schedule), digits));
}

std::string run_summary_json(const RunSummary& summary, const Schedule& schedule, int digits) {
  Json counts = Json::object();
  for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
    counts.set(outcome_names[outcome], outcome_count(summary, outcome));
  }
  const bool has_result = summary.profit.sign() > 0;
  return Json::object(
             {{"schema", 1},
              {"schedule", Json::object({{"phase", Json::number(schedule.phase(), digits)},
                                         {"lambda", Json::number(schedule.lambda(), digits)}})},
              {"stopped_by", stop_name(summary)},
              {"time", Json::number(summary.time, digits)},
              {"outcomes", counts},
              {"budget", has_result ? Json::number(summary.profit, digits) : Json()},
              {"ratio", has_result ? Json::number(summary.time / summary.profit, digits) : Json()},
              {"planned_ratio", Json::number(planned_ratio(summary, schedule), digits)}})
      .text();
}

std::string no_result_text(const RunSummary& summary, const std::string& out) {
  std::string cause = stop_text(summary) + ", before any contract had finished";
  if (summary.end == RunEnd::saturated) {
    cause = fmt::format("all {} contracts failed, the last because {}",
                        outcome_count(summary, static_cast<std::size_t>(ContractOutcome::failed)),
                        summary.contracts.back().reason);
  }
  return fmt::format("no result: {}; {} was not touched", cause, in_quotes(out));
}

}  // namespace consched::cli
