#pragma once

#include <string>

#include "consched/run/problem.hpp"

namespace consched {

/// The JSON Lines log of a run, format 1. It is appended to, a whole line at a time. The lines of
/// each problem read like those of a run of its own.
class RunLog {
 public:
  /// An empty path means no log. Throws OutputError if the file cannot be opened. A failed write is
  /// reported once, and tried again with the next line. The run goes on: the result matters more.
  RunLog(const RunRequest& request, std::size_t problems, Warn warn);

  /// `next_length` bounds the budget of what may be stored before the problem's next line.
  void start(std::size_t index, const RunProblem& problem, const Timetable& timetable,
             const Rational& next_length);
  void contract(const ContractRecord& record, const RunProblem& problem,
                const std::optional<WorkRate>& work_rate, const Rational& next_length);
  void end(const RunSummary& summary);

 private:
  void append(const std::string& line);

  const RunRequest& request_;
  Warn warn_;
  /// For each problem, the name that tells its lines from the others in the log.
  std::vector<std::string> runs_;
  Descriptor file_;
  std::string unwritten_;
  bool warned_ = false;
};

}  // namespace consched
