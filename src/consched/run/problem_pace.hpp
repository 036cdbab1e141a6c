#pragma once

#include <optional>

#include "consched/run/contract.hpp"

namespace consched {

/// About thirty years.
constexpr long longest_span = 1'000'000'000;

struct Pacing {
  /// Budgets are multiples of `step`, and at least `least_budget` or else the timetable's.
  std::optional<Rational> least_budget;
  Rational step;
  /// For how long quick failures are retried. Without it: as long as the run had lasted, or 10 s.
  std::optional<Rational> retry;
  /// A program that ends early is given longer budgets up to the longest span, and one that fails
  /// is retried without a limit.
  bool keep_going = false;
  /// How long past its budget a contract may run. Without it, that depends on the budget.
  std::optional<Rational> hang_after;
  bool never_hangs = false;
  /// For a command that takes {work}.
  std::optional<WorkOptions> work;
};

/// What a run has learnt of its program on one problem, and the budgets that follow from that.
class ProblemPace {
 public:
  ProblemPace(Pacing pacing, const Timetable& timetable, const Resumption& from);

  /// False for a slot that is left out without a word: one too short to run, or to improve on the
  /// result that the run began with.
  bool wants(const Slot& slot) const;
  /// The contract for a slot, if it starts now. `opens`: it is the problem's first.
  PacedContract contract(const Slot& slot, const Rational& now, bool opens) const;
  /// Learns from a contract. If its slot is to be tried again, gives the pause before that.
  std::optional<Rational> record(const ContractRecord& record);

  /// The problem is solved, or longer contracts would change nothing.
  bool is_over() const { return over_; }
  const std::optional<WorkRate>& work_rate() const { return work_; }

 private:
  Rational longest_within(const Rational& available) const;
  void give_time(PacedContract& contract, bool opens) const;
  void give_work(PacedContract& contract, const WorkRate& rate) const;
  std::optional<Rational> retry_pause(const ContractRecord& record);
  void learn_from_result(const PacedContract& contract, const Rational& taken);
  void count_early_end(const ContractRecord& record);

  Pacing pacing_;
  Rational overhead_;
  Rational least_budget_;
  /// The longest budget that has given a result: before this run, and by now.
  Rational resumed_;
  Rational done_;
  std::optional<WorkRate> work_;
  bool over_;

  /// Of this run's last result.
  Rational last_budget_;
  Rational last_overrun_;
  Rational largest_overrun_;
  Rational patience_ = 2;

  /// The tries in a row that failed quickly, and when the first of them began.
  int quick_failures_ = 0;
  Rational failing_since_;

  /// The contracts in a row that ended early and took about as long as the first of them.
  int early_ends_ = 0;
  Rational first_early_time_;
  Rational first_early_budget_;
};

}  // namespace consched
