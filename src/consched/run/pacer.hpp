#pragma once

#include <optional>

#include "consched/run/contract.hpp"

namespace consched {

struct Pacing {
  /// Budgets are multiples of `step`, and at least `least_budget`. Both are positive.
  Rational least_budget;
  Rational step;
  /// For how long quick failures are retried. Without it: as long as the run had lasted, or 10 s.
  std::optional<Rational> retry;
};

/// Decides the budgets of a run from the times that it is told. It reads no clock.
class Pacer {
 public:
  Pacer(Timetable timetable, Pacing pacing, const Resumption& from = {});

  /// The next contract, with the longest budget that should still end by its planned finish.
  PacedContract next(const Rational& now);
  void record(const PacedContract& contract, ContractOutcome outcome, const Rational& end);

  /// How long to wait before the next contract, which is then the last one again. Mostly 0.
  const Rational& pause() const { return pause_; }
  /// The next budget is at most this.
  const Rational& next_length() const { return slot_.length; }
  /// Whether the program has stopped using its time, so that longer contracts would change nothing.
  bool saturated() const;

 private:
  Rational longest_within(const Rational& available) const;
  bool retries(const PacedContract& contract, const Rational& end);
  void count_early_end(const PacedContract& contract, const Rational& taken);
  void learn_from_result(const Rational& budget, const Rational& taken);

  Timetable timetable_;
  Pacing pacing_;
  Slot slot_;
  long number_ = 1;
  /// The longest budget that has given a result, in this run or one that it resumes.
  Rational done_;

  /// Of this run's last result.
  Rational last_budget_;
  Rational last_overrun_;
  Rational largest_overrun_;
  Rational patience_ = 2;

  /// The tries in a row that failed quickly, and when the first of them began.
  int quick_failures_ = 0;
  Rational failing_since_;
  Rational pause_;

  /// The contracts in a row that ended early and took about as long as the first of them.
  int early_ends_ = 0;
  Rational first_early_time_;
  bool last_gave_result_ = false;
};

}  // namespace consched
