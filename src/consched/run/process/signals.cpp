#include "consched/run/process/signals.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <string_view>

#include "consched/run/clock.hpp"

namespace consched {
namespace {

struct StopSignal {
  int number;
  const char* name;
  /// A shell ignores SIGINT for its background jobs, without the user's asking.
  bool even_if_ignored = false;
};

constexpr std::array<StopSignal, 9> stop_signals{{{SIGINT, "SIGINT", true},
                                                  {SIGTERM, "SIGTERM", true},
                                                  {SIGALRM, "SIGALRM", true},
                                                  {SIGHUP, "SIGHUP"},
                                                  {SIGQUIT, "SIGQUIT"},
                                                  {SIGUSR1, "SIGUSR1"},
                                                  {SIGUSR2, "SIGUSR2"},
                                                  {SIGXCPU, "SIGXCPU"},
                                                  {SIGPWR, "SIGPWR"}}};

std::atomic<int> signal_pipe{-1};
std::atomic<bool> abandoning{false};
std::atomic<bool> abandons_with_result{false};

void on_signal(int number) {
  if (abandoning && number != SIGCHLD) {
    const std::string_view message =
        abandons_with_result
            ? "consched: the run was stopped while it was still planning; the earlier result "
              "stays\n"
            : "consched: no result: the run was stopped while it was still planning\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
    _exit(abandons_with_result ? 0 : 1);
  }
  send_number(signal_pipe, number);
}

bool is_ignored(int number) {
  struct sigaction current{};
  sigaction(number, nullptr, &current);
  return current.sa_handler == SIG_IGN;
}

void catch_signal(int number) {
  struct sigaction action{};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART | SA_NOCLDSTOP;
  sigaction(number, &action, nullptr);
  sigset_t only{};
  sigemptyset(&only);
  sigaddset(&only, number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
}

}  // namespace

const char* stop_signal_name(int number) {
  return std::ranges::find(stop_signals, number, &StopSignal::number)->name;
}

StopSignals::StopSignals() : pipe_(make_pipe(O_NONBLOCK)) {
  signal_pipe = pipe_.writer.number();
  catch_signal(SIGCHLD);
  for (const StopSignal& signal : stop_signals) {
    if (signal.even_if_ignored || !is_ignored(signal.number)) {
      catch_signal(signal.number);
    }
  }
}

StopSignals::~StopSignals() { signal_pipe = -1; }

void StopSignals::wait(const Rational& seconds, int descriptor) const {
  std::array<pollfd, 2> readable{{{pipe_.reader.number(), POLLIN, 0}, {descriptor, POLLIN, 0}}};
  // The kernel lets a poll oversleep by a thousandth of its length, so long waits go in pieces.
  const timespec timeout = to_timespec(std::min(seconds, Rational(1)));
  ppoll(readable.data(), readable.size(), &timeout, nullptr);
}

const std::vector<int>& StopSignals::received() {
  for (int number = 0; receive_number(pipe_.reader, number);) {
    if (number != SIGCHLD) {
      received_.push_back(number);
    }
  }
  return received_;
}

AbandonOnStop::AbandonOnStop(const std::optional<Rational>& seconds, bool has_result) {
  abandons_with_result = has_result;
  abandoning = true;
  if (seconds) {
    // A time of zero would switch the timer off.
    const timespec left = to_timespec(std::max(*seconds, fraction(1, 1000000)));
    const itimerval once{{}, {left.tv_sec, left.tv_nsec / 1000}};
    setitimer(ITIMER_REAL, &once, nullptr);
  }
}

AbandonOnStop::~AbandonOnStop() {
  const itimerval never{};
  setitimer(ITIMER_REAL, &never, nullptr);
  abandoning = false;
}

SignalsHeld::SignalsHeld() {
  sigset_t all{};
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before_);
}

SignalsHeld::~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

void reset_signals_for_exec() {
  // This drops the signal that is pending if the guardian has died, and was written to.
  std::signal(SIGPIPE, SIG_IGN);
  for (const int number : {SIGCHLD, SIGPIPE, SIGXFSZ}) {
    std::signal(number, SIG_DFL);
  }
  for (const StopSignal& signal : stop_signals) {
    if (!is_ignored(signal.number)) {
      std::signal(signal.number, SIG_DFL);
    }
  }
  sigset_t none{};
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace consched
