#include "consched/run/store/run_log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <nlohmann/json.hpp>
#include <random>

#include "consched/number/parse.hpp"
#include "consched/run/clock.hpp"

namespace consched {
namespace {

using LogLine = nlohmann::ordered_json;

LogLine logged_seconds(const Rational& seconds) { return std::stod(seconds_text(seconds)); }

LogLine logged_budget(const Rational& budget) {
  return budget.sign() > 0 ? logged_seconds(budget) : LogLine();
}

std::string log_text(const char* event, const LogLine& fields, const std::string& run) {
  LogLine line{{"schema", 1}, {"event", event}};
  line.update(fields);
  line["run"] = run;
  return line.dump(-1, ' ', false, LogLine::error_handler_t::replace) + '\n';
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

RunLog::RunLog(const RunRequest& request, std::size_t problems, Warn warn)
    : request_(request), warn_(std::move(warn)) {
  const std::uint32_t first = std::random_device()();
  for (std::uint32_t index = 0; index < problems; ++index) {
    runs_.push_back(fmt::format("{:08x}", first + index));
  }
  if (request.log.empty()) {
    return;
  }
  // Without blocking, so that a pipe that nobody reads cannot hold up the run.
  file_ = Descriptor::open(request_.log, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK);
  if (!file_.is_open()) {
    throw_errno("write the log " + in_quotes(request_.log));
  }
  unwritten_ = ends_in_mid_line(request_.log) ? "\n" : "";
}

void RunLog::append(const std::string& line) {
  if (!file_.is_open()) {
    return;
  }
  unwritten_ += line;
  while (!unwritten_.empty()) {
    const ssize_t count = write(file_.number(), unwritten_.data(), unwritten_.size());
    if (count < 0) {
      const char* cause = std::strerror(errno);
      if (!std::exchange(warned_, true)) {
        warn_(fmt::format("cannot write the log {}: {}; the run goes on, and keeps trying",
                          in_quotes(request_.log), cause));
      }
      return;
    }
    unwritten_.erase(0, static_cast<std::size_t>(count));
  }
}

void RunLog::start(std::size_t index, const RunProblem& problem, const Timetable& timetable,
                   const Rational& next_length) {
  LogLine line{{"date", utc_now_text()},
               {"command", problem.command.words()},
               {"out", problem.result.given().string()},
               {"phase", timetable.phase ? LogLine(timetable.phase->approximate()) : LogLine()},
               {"path", problem.result.target().string()},
               {"resumed_budget", logged_budget(problem.held.budget)},
               {"next_length", logged_seconds(next_length)},
               {"overhead", logged_seconds(timetable.overhead)},
               {"processors", timetable.processors},
               {"problems", runs_.size()},
               {"problem", index + 1}};
  if (!problem.name.empty()) {
    line["name"] = problem.name;
  }
  if (!problem.score.empty()) {
    line["score_command"] = problem.score;
  }
  if (request_.lower_is_better) {
    line["lower_is_better"] = true;
  }
  append(log_text("start", line, runs_[index]));
}

void RunLog::contract(const ContractRecord& record, const RunProblem& problem,
                      const std::optional<WorkRate>& work_rate, const Rational& next_length) {
  const PacedContract& contract = record.contract;
  const bool has_result = gave_result(record.outcome);
  LogLine line{{"number", contract.number},
               {"planned_length", logged_seconds(contract.planned.length)},
               {"planned_finish", logged_seconds(contract.planned.finish)},
               {"budget", logged_seconds(has_result ? record.result.budget : contract.budget)},
               {"start", logged_seconds(contract.start)},
               {"end", logged_seconds(record.end)},
               {"outcome", outcome_name(record.outcome)},
               {"reason", record.reason.empty() ? LogLine() : LogLine(record.reason)},
               {"solved", record.result.solved},
               {"next_length", logged_seconds(next_length)},
               {"processor", contract.planned.processor + 1},
               {"problem", contract.planned.problem + 1}};
  if (record.result.score && has_result) {
    line["score"] = nearest_double(*record.result.score);
  }
  if (work_rate) {
    line["work"] = contract.work;
  }
  if (work_rate && has_result) {
    line["took"] = logged_seconds(record.time_taken());
    line["startup"] = work_rate->fit().startup;
    line["work_rate"] = 1 / work_rate->fit().unit;
  }
  const bool stored = record.outcome == ContractOutcome::finished;
  if (stored && problem.result.is_folder()) {
    line["listing"] = problem.result.listing();
  }
  append(log_text("contract", line, runs_[contract.planned.problem]));
  // After a power cut the log must not be more than one result behind the file.
  if (stored && file_.is_open()) {
    fdatasync(file_.number());
  }
}

void RunLog::end(const RunSummary& summary) {
  for (std::size_t index = 0; index < runs_.size(); ++index) {
    const HeldResult& held = summary.problems[index].held;
    append(log_text("end",
                    {{"stopped_by", stop_name(summary)},
                     {"time", logged_seconds(summary.time)},
                     {"budget", logged_budget(held.budget)},
                     {"ratio", held.exists() ? LogLine((summary.time / held.budget).approximate())
                                             : LogLine()}},
                    runs_[index]));
  }
}

}  // namespace consched
