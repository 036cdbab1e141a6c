#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>

#include "consched/run/clock.hpp"
#include "consched/run/command_template.hpp"
#include "consched/run/pacer.hpp"
#include "consched/run/process/guardian.hpp"
#include "consched/run/process/signals.hpp"
#include "consched/run/store/run_log.hpp"

namespace consched {

struct RunRules {
  std::optional<Rational> deadline;
  /// The time that writers get after the command's exit, and that from SIGTERM to SIGKILL.
  Rational grace = 1;
  /// The exit statuses that come with a result, and those whose result ends the run.
  std::set<int> accepted{0};
  std::set<int> final;
  /// Each contract's standard input; empty for none.
  std::filesystem::path input;
  /// A shell command that judges a new result; empty for none.
  std::string check;
};

/// Carries out a schedule on a program, one contract after another.
struct Runner {
  const CommandTemplate& command;
  const RunRules& rules;
  const RunClock& clock;
  StopSignals& signals;
  const Guardian& guardian;
  ResultFile& result;
  RunLog& log;
  std::function<void(const PacedContract&)> on_start;
  std::function<void(const ContractRecord&)> on_end;
  Warn warn;

  /// Returns when no process of the program is left. Throws if the first contract cannot be
  /// started; after that, whatever goes wrong is the failure of one contract.
  RunSummary run(Pacer pacer, const HeldResult& held) const;
};

}  // namespace consched
