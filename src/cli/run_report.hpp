#pragma once

#include <string>

#include "cli/run_plan.hpp"
#include "consched/run/runner.hpp"

namespace consched::cli {

/// Progress on standard error.
void tell_warning(const std::string& message);
void tell_resumption(const HeldResult& held);
void tell_start(const PacedContract& contract);
void tell_end(const ContractRecord& record);

struct RunReport {
  const RunSummary& summary;
  const RunPlan& plan;
  const RunRules& rules;
  std::string out;
  /// Of the result that the run began with; 0 for none.
  Rational resumed_budget;
};

std::string run_summary_text(const RunReport& report, int digits);
std::string run_summary_json(const RunReport& report, int digits);
/// Why a run has no result, in one line.
std::string no_result_text(const RunReport& report);

}  // namespace consched::cli
