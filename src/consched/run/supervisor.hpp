#pragma once

#include <optional>

#include "consched/run/clock.hpp"
#include "consched/run/process/process_tree.hpp"
#include "consched/run/process/signals.hpp"
#include "consched/run/store/draft.hpp"

namespace consched {

/// Does all of a run's waiting: for programs, for their output, and for the request to stop.
class Supervisor {
 public:
  /// The first request to stop. The signal is 0 for the deadline.
  struct Stop {
    int signal;
    Rational time;
  };

  Supervisor(const RunClock& clock, StopSignals& signals, std::optional<Rational> deadline,
             Rational grace);

  const std::optional<Stop>& stop();
  /// Batch systems signal every process of a job at once, and a program may answer with half a
  /// result and status 0. So nothing that ends after a signal is trusted.
  bool was_signalled();
  /// Waits this long, or until the run must stop.
  void pause(const Rational& seconds);

  /// The program's wait status. Nothing if the run must stop, the cut-off comes or the draft fails.
  std::optional<int> await_exit(ProcessTree& tree, ResultDraft& draft, Rational cutoff);
  /// The same for a program that may use the grace to end by itself when the run must stop.
  std::optional<int> await_check(ProcessTree& tree, ResultDraft& draft, const Rational& cutoff);

  enum class Writers {
    done,
    /// Processes are left that could write, but nothing shows that they will.
    idle,
    busy
  };
  /// Gives what a program has left running the grace to complete its output.
  Writers await_writers(ProcessTree& tree, ResultDraft& draft, const Lineage& lineage);
  /// Sends SIGTERM to what is left, and SIGKILL after the grace.
  void end(ProcessTree& tree, ResultDraft& draft);

 private:
  template <typename Condition>
  bool wait_until(ResultDraft& draft, const Rational& limit, Condition is_met);

  const RunClock& clock_;
  StopSignals& signals_;
  std::optional<Rational> deadline_;
  Rational grace_;
  std::optional<Stop> stop_;
  std::size_t signals_seen_ = 0;
  /// A further signal has come, which ends every grace.
  bool insisted_ = false;
};

}  // namespace consched
