#pragma once

#include <optional>

#include "consched/run/clock.hpp"
#include "consched/run/process/signals.hpp"

namespace consched {

/// Does all of a run's waiting, and knows whether the run must stop.
class Supervisor {
 public:
  /// The first request to stop. The signal is 0 for the deadline.
  struct Stop {
    int signal;
    Rational time;
  };

  Supervisor(const RunClock& clock, StopSignals& signals, std::optional<Rational> deadline);

  Rational now() const { return clock_.now(); }
  const std::optional<Stop>& stop();
  /// Batch systems signal every process of a job at once, and a program may answer with half a
  /// result and status 0. So nothing that ends after a signal is trusted.
  bool was_signalled();
  /// A further signal has come, which ends every grace.
  bool is_insisted_on() const { return insisted_; }
  /// For how long the runner has been suspended so far, or a little more.
  const Rational& unwatched();

  /// Sleeps until at most that time. A signal, news of a child process, the deadline or a
  /// descriptor that can be read ends the sleep sooner.
  void wait(const Rational& until, const std::vector<int>& descriptors);

 private:
  const RunClock& clock_;
  StopSignals& signals_;
  std::optional<Rational> deadline_;
  std::optional<Stop> stop_;
  std::size_t signals_seen_ = 0;
  bool insisted_ = false;
  /// When the runner was last known to be running.
  Rational watched_;
  Rational unwatched_;
  bool overslept_ = false;
  /// The stop has come since the last sleep, and not every contract may have seen it.
  bool has_news_ = false;
};

}  // namespace consched
