#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "consched/run/timetable.hpp"
#include "consched/run/work_rate.hpp"

namespace consched {

// Every time in this layer is in seconds since the run began.

enum class ContractOutcome {
  /// Its result was stored.
  finished,
  /// It ended by itself without a result.
  failed,
  /// It was still running at its cut-off.
  hung,
  /// The run ended first, or another contract solved its problem.
  interrupted,
  /// Too little time was left before its planned finish to improve on the result.
  skipped,
  /// It gave a result, and the user's check or score preferred the one in hand.
  rejected,
  /// It gave a result after a contract on another processor had given one from at least as much.
  superseded
};

constexpr std::array outcome_names{"finished", "failed",   "hung",      "interrupted",
                                   "skipped",  "rejected", "superseded"};

inline const char* outcome_name(ContractOutcome outcome) {
  return outcome_names.at(static_cast<std::size_t>(outcome));
}

inline bool gave_result(ContractOutcome outcome) {
  return outcome == ContractOutcome::finished || outcome == ContractOutcome::rejected ||
         outcome == ContractOutcome::superseded;
}

/// One contract of the schedule, as it is about to be run.
struct PacedContract {
  /// From 1, for the first contract that is long enough to run. A retry keeps the number.
  long number = 0;
  Slot planned;
  Rational start;
  /// The planned length less the overhead, or less than that; 0 to skip the contract.
  Rational budget;
  /// The units to ask for, if the command takes {work}.
  long work = 0;
  Rational overhead;
  /// How long it should take in all.
  Rational forecast;
  /// After how long it counts as hung, if ever.
  std::optional<Rational> patience;
};

/// What is known of a result.
struct HeldResult {
  /// 0 if there is none. With {work}, the time that the contract took, less the overhead.
  Rational budget;
  bool solved = false;
  long work = 0;
  std::optional<Rational> score;

  bool exists() const { return budget.sign() > 0; }
  /// What orders the results of one command: the same work takes more or less time by chance.
  Rational size() const { return work > 0 ? Rational(work) : budget; }
};

struct ContractRecord {
  PacedContract contract;
  ContractOutcome outcome = ContractOutcome::skipped;
  /// For a finished contract, when its result was on the disk.
  Rational end;
  /// For how much of the contract the runner was suspended.
  Rational unwatched;
  /// Why it gave no result, or why that was not kept.
  std::string reason;
  /// What it gave, kept or not. Only a stored result is `solved`.
  HeldResult result;

  /// The program may or may not have gone on while the runner was suspended. Of the times that are
  /// therefore possible, this is the one nearest to the forecast.
  Rational time_taken() const;
  bool is_late() const {
    return outcome == ContractOutcome::finished && end > contract.planned.finish;
  }
};

/// Where a run takes up a problem. A fresh run has zeros.
struct Resumption {
  HeldResult held;
  /// The longest budget that has given a result, kept or not. Only longer ones are run.
  Rational done;
  /// The most that a result may have had which was stored and not logged. None shorter is run.
  Rational unlogged;
  std::vector<WorkTiming> timings;
};

enum class RunEnd { signal, deadline, saturated, solved };

struct ProblemSummary {
  /// Empty if the run's one problem has no name.
  std::string name;
  std::string out;
  /// The result that the run began with, and the one that it ends with.
  HeldResult resumed;
  HeldResult held;
};

struct RunSummary {
  RunEnd end = RunEnd::saturated;
  int signal = 0;
  /// When the run was told to stop, or stopped by itself.
  Rational time;
  std::vector<ProblemSummary> problems;
  std::vector<ContractRecord> contracts;

  /// The problem whose budget is the run's profit. A solved one counts only if all are.
  const ProblemSummary& least_served() const;
};

/// "deadline", "saturated", "solved", or a name such as "SIGTERM".
std::string stop_name(const RunSummary& summary);

}  // namespace consched
