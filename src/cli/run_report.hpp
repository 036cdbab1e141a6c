#pragma once

#include <string>

#include "consched/run/runner.hpp"

namespace consched::cli {

/// The JSON Lines log of a run, format 1. It is appended to, a whole line at a time.
class RunLog {
 public:
  /// An empty path means no log. Throws OutputError if the file cannot be opened.
  explicit RunLog(const std::string& path);

  // A failed write is reported once and ends the log, but not the run: the result matters more.
  void start(const CommandTemplate& command, const std::string& out, const Schedule& schedule);
  void contract(const ContractRecord& record);
  void end(const RunSummary& summary);

 private:
  void append(const std::string& line);

  std::string path_;
  Descriptor file_;
};

/// Progress on standard error.
void tell_start(const PacedContract& contract);
void tell_end(const ContractRecord& record);

std::string run_summary_text(const RunSummary& summary, const Schedule& schedule,
                             const std::string& out, int digits);
std::string run_summary_json(const RunSummary& summary, const Schedule& schedule, int digits);
/// Why a run has no result, in one line.
std::string no_result_text(const RunSummary& summary, const std::string& out);

}  // namespace consched::cli
