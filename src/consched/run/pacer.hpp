#pragma once

#include "consched/schedule/schedule.hpp"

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
  skipped
};

/// One contract of the schedule, as it is about to be run.
struct PacedContract {
  /// From 1, for the first contract that is long enough to run.
  long number = 0;
  /// What the schedule says, rounded down to nanoseconds.
  Rational planned_length;
  Rational planned_finish;
  Rational start;
  /// What the program is told: never more than the planned length, and 0 to skip the contract.
  Rational budget;
  /// When it counts as hung.
  Rational cutoff;
};

/// Decides the budgets of a run from the times that it is told. It reads no clock.
class Pacer {
 public:
  /// Budgets are multiples of `step`, and at least `least_budget`. Both are positive.
  Pacer(Schedule schedule, const Rational& least_budget, Rational step);

  /// The next contract, with the longest budget that should still end by its planned finish.
  PacedContract next(const Rational& now);
  void record(const PacedContract& contract, ContractOutcome outcome, const Rational& end);

  /// Whether the program has stopped using its time, so that longer contracts would change nothing.
  bool saturated() const;
  /// The budget of the last finished contract, which is the longest; 0 before the first.
  const Rational& profit() const { return profit_; }

 private:
  Rational longest_within(const Rational& available) const;
  void count_early_end(const PacedContract& contract, const Rational& taken);

  Schedule schedule_;
  Rational step_;
  Rational least_budget_;
  long first_index_;
  long issued_ = 0;

  Rational profit_;
  Rational last_overrun_;
  Rational largest_overrun_;
  Rational patience_ = 2;

  /// The contracts in a row that ended early and took about as long as the first of them.
  int early_ends_ = 0;
  Rational first_early_time_;
  bool last_finished_ = false;
};

}  // namespace consched
