#pragma once

#include <string>

#include "cli/frame/command.hpp"
#include "cli/run_plan.hpp"
#include "consched/run/runner.hpp"

namespace consched::cli {

/// Progress on standard error. A line is dropped rather than waited for: a reader that has paused
/// must not hold up the schedule.
void tell_warning(const std::string& message);
RunListener progress_lines(const RunRequest& request, const RunPlan& plan);

struct RunReport {
  const RunRequest& request;
  const RunPlan& plan;
  const RunSummary& summary;
};

/// Prints the summary, or why there is no result, and gives the status.
Exit show_run(const RunReport& report, bool json, int digits);

}  // namespace consched::cli
