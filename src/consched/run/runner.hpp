#pragma once

#include <functional>
#include <optional>
#include <string>

#include "consched/run/clock.hpp"
#include "consched/run/command_template.hpp"
#include "consched/run/pacer.hpp"
#include "consched/run/result_file.hpp"
#include "consched/run/signals.hpp"

namespace consched {

struct RunLimits {
  Rational least_budget = 1;
  std::optional<Rational> deadline;
  /// The time from SIGTERM to SIGKILL.
  Rational grace = 1;
};

struct ContractRecord {
  PacedContract contract;
  ContractOutcome outcome = ContractOutcome::skipped;
  /// For a finished contract, when its result was on the disk.
  Rational end;
  /// Why it failed.
  std::string reason;
};

enum class RunEnd { signal, deadline, saturated };

struct RunSummary {
  RunEnd end = RunEnd::saturated;
  int signal = 0;
  /// When the run was told to stop, or stopped by itself.
  Rational time;
  /// The budget of the result that was kept, or 0 if there is none.
  Rational profit;
  std::vector<ContractRecord> contracts;
};

/// Carries out a schedule on a program, one contract after another.
struct Runner {
  const CommandTemplate& command;
  const RunLimits& limits;
  const RunClock& clock;
  StopSignals& signals;
  std::function<void(const PacedContract&)> on_start;
  std::function<void(const ContractRecord&)> on_end;

  /// Returns when no process of the program is left. Throws if the first contract cannot be
  /// started; after that, whatever goes wrong is the failure of one contract.
  RunSummary run(const Schedule& schedule, ResultFile& result) const;
};

}  // namespace consched
