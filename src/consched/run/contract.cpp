#include "consched/run/contract.hpp"

#include <algorithm>
#include <utility>

#include "consched/run/process/signals.hpp"

namespace consched {

Rational ContractRecord::time_taken() const {
  const Rational most = end - contract.start;
  return std::clamp(contract.forecast, most - unwatched, most);
}

const ProblemSummary& RunSummary::least_served() const {
  return *std::ranges::min_element(problems, {}, [](const ProblemSummary& problem) {
    return std::pair(problem.held.solved, problem.held.budget);
  });
}

std::string stop_name(const RunSummary& summary) {
  if (summary.end == RunEnd::signal) {
    return stop_signal_name(summary.signal);
  }
  if (summary.end == RunEnd::solved) {
    return "solved";
  }
  return summary.end == RunEnd::deadline ? "deadline" : "saturated";
}

}  // namespace consched
