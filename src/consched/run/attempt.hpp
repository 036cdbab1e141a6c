#pragma once

#include <memory>
#include <optional>

#include "consched/run/problem.hpp"
#include "consched/run/process/process_tree.hpp"
#include "consched/run/store/draft.hpp"
#include "consched/run/supervisor.hpp"

namespace consched {

/// What the contracts of a run share.
struct RunContext {
  const RunRequest& request;
  Supervisor& supervisor;
  const Guardian& guardian;
  /// It gives each warning once.
  Warn warn;
};

/// One try at a contract, from the start of its command to the storing of its result. It never
/// waits, so any number can go on side by side.
class Attempt {
 public:
  Attempt(const RunContext& run, RunProblem& problem, const PacedContract& contract);

  /// Starts the command. Throws if that cannot be done.
  void start();
  /// Goes on as far as it can. True once the contract is over and none of its processes is left.
  bool advance();
  /// Ends the contract with an outcome, once its processes are stopped.
  void conclude(ContractOutcome outcome, std::string reason = "");

  /// When to call advance() again at the latest, and what else to wait for, or −1.
  Rational wake_time() const;
  int source() const { return draft_ ? draft_->source() : -1; }
  const ContractRecord& record() const { return record_; }

 private:
  /// Each stage returns false if it has to wait, and otherwise has chosen the next.
  using Stage = bool (Attempt::*)();
  bool await_exit();
  bool await_writers();
  bool await_late_signal();
  bool await_end();
  bool await_kill();
  bool seal();
  bool judge();
  bool await_verdict();

  enum class Question { check, score, kept_score };
  void ask(Question question);
  void take_verdict(int status);
  void keep_if_best();

  void enter(Stage stage, const std::optional<Rational>& patience);
  bool is_overdue() const;
  bool is_called_off() const;
  void require_no_terminal(const char* who);
  void stop_processes(Stage then);
  void measure();

  const RunContext& run_;
  RunProblem& problem_;
  ContractRecord record_;
  Rational unwatched_before_;
  std::unique_ptr<ResultDraft> draft_;
  std::unique_ptr<ProcessTree> tree_;

  Stage stage_ = nullptr;
  Stage after_stopping_ = nullptr;
  /// When the stage's patience ends, on a clock that stands while the runner is suspended.
  std::optional<Rational> limit_;
  Rational terminal_checked_;
  /// The draft's size when half of the writers' grace was over.
  std::optional<std::uintmax_t> size_halfway_;

  bool is_final_ = false;
  std::filesystem::path sealed_;
  Question question_ = Question::check;
  /// The problem's count of stored results when the last question was asked, and the last check.
  long asked_at_ = 0;
  std::optional<long> checked_at_;
  bool scored_kept_ = false;
};

}  // namespace consched
