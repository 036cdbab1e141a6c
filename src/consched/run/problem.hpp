#pragma once

#include <deque>

#include "consched/run/command_template.hpp"
#include "consched/run/request.hpp"
#include "consched/run/store/result_file.hpp"

namespace consched {

/// One of a run's problems: its command, its result, and what is known of that.
struct RunProblem {
  /// Takes the result's lock. The name may be empty.
  RunProblem(const RunRequest& request, const std::string& its_name);

  std::string name;
  CommandTemplate command;
  std::string check;
  std::string score;
  ResultFile result;
  /// Each contract's standard input; empty for none.
  std::filesystem::path input;

  Resumption from;
  HeldResult held;
  /// How many results this run has stored.
  long stored = 0;

  ProblemSummary summary() const { return {name, result.given(), from.held, held}; }
};

/// The request's problems. Throws InputError if their results would destroy each other, or a file
/// that the run needs.
std::deque<RunProblem> open_problems(const RunRequest& request);

}  // namespace consched
