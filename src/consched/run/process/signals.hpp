#pragma once

#include <csignal>
#include <optional>
#include <vector>

#include "consched/number/rational.hpp"
#include "consched/run/process/descriptor.hpp"

namespace consched {

/// "SIGTERM", for a signal that StopSignals catches.
const char* stop_signal_name(int number);

/// Catches the signals that ask a run to stop: SIGINT, SIGTERM, and those with which terminals and
/// batch systems warn, unless they are ignored, as under nohup. A process has one at a time.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  /// The signals stay caught: one that comes late must not turn a good run's status into a death.
  ~StopSignals();

  /// Sleeps for at most this long. It wakes if a signal has come, or a child process has
  /// ended, since the last sleep, or if one of the descriptors can be read.
  void wait(const Rational& seconds, const std::vector<int>& descriptors);
  /// The requests so far, oldest first.
  const std::vector<int>& received();
  /// Whether this process was suspended and continued since the last call.
  bool was_continued();

 private:
  Pipe pipe_;
  std::vector<int> received_;
  bool continued_ = false;
  bool has_news_ = false;
};

/// While it lives, a request to stop or the end of the given time ends the process at once, with a
/// message. It is for the planning, which cannot be interrupted and has nothing to keep. The status
/// is 1, or 0 if the run already has a result.
class AbandonOnStop {
 public:
  AbandonOnStop(const std::optional<Rational>& seconds, bool has_result);
  AbandonOnStop(const AbandonOnStop&) = delete;
  AbandonOnStop& operator=(const AbandonOnStop&) = delete;
  ~AbandonOnStop();
};

/// Until it is called again with 0, a write that waits for a reader fails with EINTR after at most
/// this long. O_NONBLOCK will not do: a stream shares that flag with the other processes that have
/// it.
void limit_waiting_for_readers(const Rational& seconds);

/// Holds back every signal while it lives, so that a forked child never runs our handlers.
class SignalsHeld {
 public:
  SignalsHeld();
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld();

 private:
  sigset_t before_{};
};

/// In a forked child: gives it the signal handling that a program expects at its start.
void reset_signals_for_exec();

}  // namespace consched
