#pragma once

#include <array>
#include <string>
#include <vector>

#include "consched/run/timetable.hpp"

namespace consched {

// Every time in this layer is in seconds since the run began.

enum class ContractOutcome {
  /// Its result was stored.
  finished,
  /// It ended by itself without a result.
  failed,
  /// It was still running at its cut-off.
  hung,
  /// The run ended first.
  interrupted,
  /// Too little time was left before its planned finish to improve on the result.
  skipped,
  /// It gave a result, and the user's check preferred the one in hand.
  rejected
};

constexpr std::array outcome_names{"finished",    "failed",  "hung",
                                   "interrupted", "skipped", "rejected"};

inline const char* outcome_name(ContractOutcome outcome) {
  return outcome_names.at(static_cast<std::size_t>(outcome));
}

/// One contract of the schedule, as it is about to be run.
struct PacedContract {
  /// From 1, for the first contract that is long enough to run. A retry keeps the number.
  long number = 0;
  Slot planned;
  Rational start;
  /// What the program is told: never more than the planned length, and 0 to skip the contract.
  Rational budget;
  /// When it counts as hung.
  Rational cutoff;
};

struct ContractRecord {
  PacedContract contract;
  ContractOutcome outcome = ContractOutcome::skipped;
  /// For a finished contract, when its result was on the disk.
  Rational end;
  /// Why it failed or was rejected.
  std::string reason;
  /// Its result was stored, and is final.
  bool solved = false;
};

/// What is known of the result that the file holds.
struct HeldResult {
  /// 0 if there is none.
  Rational budget;
  bool solved = false;
};

/// Where a run takes up. A fresh run has zeros.
struct Resumption {
  HeldResult held;
  /// The longest budget that has given a result, kept or rejected. Only longer ones are run.
  Rational done;
  /// The most that a result may have had which was stored and not logged. None shorter is run.
  Rational unlogged;
};

enum class RunEnd { signal, deadline, saturated, solved };

struct RunSummary {
  RunEnd end = RunEnd::saturated;
  int signal = 0;
  /// When the run was told to stop, or stopped by itself.
  Rational time;
  /// The budget of the result that was kept, or 0 if there is none.
  Rational profit;
  std::vector<ContractRecord> contracts;
};

/// "deadline", "saturated", "solved", or a name such as "SIGTERM".
std::string stop_name(const RunSummary& summary);

}  // namespace consched
