#include "consched/run/contract.hpp"

#include "consched/run/process/signals.hpp"

namespace consched {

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
