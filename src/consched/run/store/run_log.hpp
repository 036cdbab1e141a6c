#pragma once

#include <functional>
#include <string>

#include "consched/run/command_template.hpp"
#include "consched/run/store/result_file.hpp"

namespace consched {

using Warn = std::function<void(const std::string&)>;

/// The JSON Lines log of a run, format 1. It is appended to, a whole line at a time.
class RunLog {
 public:
  /// An empty path means no log. Throws OutputError if the file cannot be opened. A failed write is
  /// reported once, and tried again with the next line. The run goes on: the result matters more.
  RunLog(std::string path, Warn warn);

  /// `next_length` bounds the budget of what may be stored before the next line is written.
  void start(const CommandTemplate& command, const ResultFile& result, const Timetable& timetable,
             const Rational& resumed_budget, const Rational& next_length);
  void contract(const ContractRecord& record, const Rational& next_length);
  void end(const RunSummary& summary);

 private:
  void append(const std::string& line);

  std::string path_;
  Warn warn_;
  /// Tells this run's lines from those of others that share the log.
  std::string run_;
  Descriptor file_;
  std::string unwritten_;
  bool warned_ = false;
};

}  // namespace consched
