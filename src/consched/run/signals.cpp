#include "consched/run/signals.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <string_view>

#include "consched/run/clock.hpp"

namespace consched {
namespace {

std::atomic<int> signal_pipe{-1};
std::atomic<bool> abandoning{false};

void on_signal(int number) {
  if (abandoning && number != SIGCHLD) {
    constexpr std::string_view message =
        "consched: no result: the run was stopped while it was still planning\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
    _exit(1);
  }
  if (number != SIGALRM) {
    send_number(signal_pipe, number);
  }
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

StopSignals::StopSignals() : pipe_(make_pipe(O_NONBLOCK)) {
  signal_pipe = pipe_.writer.number();
  for (const int number : {SIGINT, SIGTERM, SIGCHLD}) {
    catch_signal(number);
  }
  if (!is_ignored(SIGHUP)) {
    catch_signal(SIGHUP);
  }
}

StopSignals::~StopSignals() { signal_pipe = -1; }

void StopSignals::wait(const Rational& seconds) const {
  pollfd readable{pipe_.reader.number(), POLLIN, 0};
  // The kernel lets a poll oversleep by a thousandth of its length, so long waits go in pieces.
  const timespec timeout = to_timespec(std::min(seconds, Rational(1)));
  ppoll(&readable, 1, &timeout, nullptr);
}

const std::vector<int>& StopSignals::received() {
  for (int number = 0; receive_number(pipe_.reader, number);) {
    if (number != SIGCHLD) {
      received_.push_back(number);
    }
  }
  return received_;
}

AbandonOnStop::AbandonOnStop(const std::optional<Rational>& seconds) {
  abandoning = true;
  if (seconds) {
    catch_signal(SIGALRM);
    // A time of zero would switch the timer off.
    const timespec left = to_timespec(std::max(*seconds, fraction(1, 1000000)));
    const itimerval once{{}, {left.tv_sec, left.tv_nsec / 1000}};
    setitimer(ITIMER_REAL, &once, nullptr);
  }
}

AbandonOnStop::~AbandonOnStop() {
  abandoning = false;
  const itimerval never{};
  setitimer(ITIMER_REAL, &never, nullptr);
}

SignalsHeld::SignalsHeld() {
  sigset_t all{};
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before_);
}

SignalsHeld::~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

void reset_signals_for_exec() {
  for (const int number : {SIGINT, SIGTERM, SIGCHLD, SIGALRM, SIGPIPE, SIGXFSZ}) {
    std::signal(number, SIG_DFL);
  }
  if (!is_ignored(SIGHUP)) {
    std::signal(SIGHUP, SIG_DFL);
  }
  sigset_t none{};
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace consched
