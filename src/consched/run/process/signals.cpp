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
  if (abandoning && number != SIGCHLD && number != SIGCONT) {
    const std::string_view message =
        abandons_with_result
            ? "consched: the run was stopped while it was still planning; the earlier result "
              "stays\n"
            : "consched: no result: the run was stopped while it was still planning\n";
    if (is_writable(STDERR_FILENO)) {
      [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
    }
    _exit(abandons_with_result ? 0 : 1);
  }
  send_number(signal_pipe, number);
}

bool is_ignored(int number) {
  struct sigaction current{};
  sigaction(number, nullptr, &current);
  return current.sa_handler == SIG_IGN;
}

void catch_signal(int number, void (*handler)(int) = on_signal, int flags = SA_RESTART) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = flags;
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
  catch_signal(SIGCONT);
  for (const StopSignal& signal : stop_signals) {
    if (signal.even_if_ignored || !is_ignored(signal.number)) {
      catch_signal(signal.number);
    }
  }
}

StopSignals::~StopSignals() { signal_pipe = -1; }

void StopSignals::wait(const Rational& seconds, const std::vector<int>& descriptors) {
  std::vector<pollfd> readable{{pipe_.reader.number(), POLLIN, 0}};
  for (const int descriptor : descriptors) {
    readable.push_back({descriptor, POLLIN, 0});
  }
  const timespec timeout = to_timespec(has_news_ ? 0 : seconds);
  ppoll(readable.data(), readable.size(), &timeout, nullptr);
  received();
  has_news_ = false;
}

const std::vector<int>& StopSignals::received() {
  for (int number = 0; receive_number(pipe_.reader, number);) {
    has_news_ = true;
    if (number == SIGCONT) {
      continued_ = true;
    } else if (number != SIGCHLD) {
      received_.push_back(number);
    }
  }
  return received_;
}

bool StopSignals::was_continued() {
  received();
  return std::exchange(continued_, false);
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

void limit_waiting_for_readers(const Rational& seconds) {
  static const std::optional<timer_t> timer = [] {
    catch_signal(SIGURG, [](int) {}, 0);
    sigevent event{.sigev_signo = SIGURG, .sigev_notify = SIGEV_SIGNAL};
    timer_t made{};
    return timer_create(CLOCK_MONOTONIC, &event, &made) == 0 ? std::optional(made) : std::nullopt;
  }();
  // It repeats, because its first signal may come before the write has begun.
  const itimerspec every{to_timespec(seconds), to_timespec(seconds)};
  if (timer) {
    timer_settime(*timer, 0, &every, nullptr);
  }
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
  for (const int number : {SIGCHLD, SIGCONT, SIGPIPE, SIGXFSZ}) {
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
