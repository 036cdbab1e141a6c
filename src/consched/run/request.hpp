#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "consched/run/problem_pace.hpp"

namespace consched {

using Warn = std::function<void(const std::string&)>;

/// All that is asked of a run, but for its schedule. {problem} is replaced in the texts.
struct RunRequest {
  std::vector<std::string> command;
  /// The result's file, or with a slash at the end its folder.
  std::string out;
  /// None for one problem without a name.
  std::vector<std::string> problems;
  /// Each contract's standard input; empty for none, and "-" for the run's own.
  std::string input;
  std::string log;
  bool resume = false;
  /// The files that the schedule is made from, which no result may replace.
  std::vector<std::string> sources;

  std::optional<Rational> deadline;
  /// The time that writers get after the command's exit, and that from SIGTERM to SIGKILL.
  Rational grace = 1;
  /// The exit statuses that come with a result, and those whose result ends the run.
  std::set<int> accepted{0};
  std::set<int> final;
  /// Shell commands that judge a new result; empty for none.
  std::string check;
  std::string score;
  bool lower_is_better = false;
  Pacing pacing;
};

/// Who hears of a run's progress. None of these may wait.
struct RunListener {
  Warn warn;
  std::function<void(const ProblemSummary&)> on_resumption;
  std::function<void(const PacedContract&)> on_start;
  std::function<void(const ContractRecord&)> on_end;
};

}  // namespace consched
