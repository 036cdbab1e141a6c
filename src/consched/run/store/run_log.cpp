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

RunLog::RunLog(std::string path, Warn warn)
    : path_(std::move(path)),
      warn_(std::move(warn)),
      run_(fmt::format("{:08x}", std::random_device()())) {
  if (path_.empty()) {
    return;
  }
  // Without blocking, so that a pipe that nobody reads cannot hold up the run.
  file_ = Descriptor::open(path_, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK);
  if (!file_.is_open()) {
    throw_errno("write the log " + in_quotes(path_));
  }
  unwritten_ = ends_in_mid_line(path_) ? "\n" : "";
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
                          in_quotes(path_), cause));
      }
      return;
    }
    unwritten_.erase(0, static_cast<std::size_t>(count));
  }
}

void RunLog::start(const CommandTemplate& command, const ResultFile& result,
                   const Timetable& timetable, const Rational& resumed_budget,
                   const Rational& next_length) {
  const LogLine phase = timetable.phase ? LogLine(timetable.phase->approximate()) : LogLine();
  append(log_text("start",
                  {{"date", utc_now_text()},
                   {"command", command.words()},
                   {"out", result.given().string()},
                   {"phase", phase},
                   {"path", result.target().string()},
                   {"resumed_budget", logged_budget(resumed_budget)},
                   {"next_length", logged_seconds(next_length)}},
                  run_));
}

void RunLog::contract(const ContractRecord& record, const Rational& next_length) {
  const PacedContract& contract = record.contract;
  append(log_text("contract",
                  {{"number", contract.number},
                   {"planned_length", logged_seconds(contract.planned.length)},
                   {"planned_finish", logged_seconds(contract.planned.finish)},
                   {"budget", logged_seconds(contract.budget)},
                   {"start", logged_seconds(contract.start)},
                   {"end", logged_seconds(record.end)},
                   {"outcome", outcome_name(record.outcome)},
                   {"reason", record.reason.empty() ? LogLine() : LogLine(record.reason)},
                   {"solved", record.solved},
                   {"next_length", logged_seconds(next_length)}},
                  run_));
  // After a power cut the log must not be more than one result behind the file.
  if (record.outcome == ContractOutcome::finished && file_.is_open()) {
    fdatasync(file_.number());
  }
}

void RunLog::end(const RunSummary& summary) {
  const bool has_result = summary.profit.sign() > 0;
  append(log_text(
      "end",
      {{"stopped_by", stop_name(summary)},
       {"time", logged_seconds(summary.time)},
       {"budget", logged_budget(summary.profit)},
       {"ratio", has_result ? LogLine((summary.time / summary.profit).approximate()) : LogLine()}},
      run_));
}

}  // namespace consched
