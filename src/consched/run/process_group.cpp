#include "consched/run/process_group.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "consched/number/parse.hpp"
#include "consched/run/signals.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

struct Launch {
  std::vector<char*> arguments;
  int input;
  int output;
  /// Gets errno if the program cannot be executed; a successful exec closes it.
  int failure;
  pid_t runner;
};

[[noreturn]] void become_program(const Launch& launch, const Guardian& guardian) {
  setpgid(0, 0);
  // Until exec this process holds the guardian's pipe open, so the guardian cannot miss the group.
  guardian.watch(getpid());
  // For when the guardian is killed together with the runner.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() == launch.runner) {
    // The output may be our standard error, which the caller may have closed.
    dup2(launch.input, STDIN_FILENO);
    if (dup2(launch.output, STDOUT_FILENO) < 0) {
      dup2(launch.input, STDOUT_FILENO);
    }
    reset_signals_for_exec();
    execvp(launch.arguments.front(), launch.arguments.data());
    send_number(launch.failure, errno);
  }
  _exit(127);
}

}  // namespace

ProcessGroup::ProcessGroup(std::vector<std::string> words, int standard_output,
                           const Guardian& guardian)
    : guardian_(guardian) {
  // An orphan that nobody reaps would keep the group alive, as under many containers' init.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const Descriptor nothing = Descriptor::open("/dev/null", O_RDWR);
  if (!nothing.is_open()) {
    throw_errno("open /dev/null");
  }
  Pipe failure = make_pipe();
  Launch launch{{}, nothing.number(), standard_output, failure.writer.number(), getpid()};
  for (std::string& word : words) {
    launch.arguments.push_back(word.data());
  }
  launch.arguments.push_back(nullptr);
  {
    const SignalsHeld held;
    leader_ = fork();
    if (leader_ < 0) {
      throw_errno("start a process");
    }
    if (leader_ == 0) {
      become_program(launch, guardian);
    }
  }
  failure.writer = Descriptor();
  if (int error = 0; receive_number(failure.reader, error)) {
    guardian_.watch(0);
    waitpid(leader_, nullptr, 0);
    throw InputError(fmt::format("cannot run {}: {}", in_quotes(words.front()),
                                 std::generic_category().message(error)));
  }
}

ProcessGroup::~ProcessGroup() {
  send(SIGKILL);
  guardian_.watch(0);
}

std::optional<int> ProcessGroup::status() {
  int status = 0;
  for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (ended == leader_) {
      status_ = status;
    }
  }
  return status_;
}

bool ProcessGroup::is_gone() {
  gone_ = gone_ || (status() && kill(-leader_, 0) != 0 && errno == ESRCH);
  return gone_;
}

void ProcessGroup::send(int signal) const {
  if (!gone_) {
    kill(-leader_, signal);
  }
}

std::string wait_status_text(int status) {
  if (WIFSIGNALED(status)) {
    return fmt::format("was killed by signal {} ({})", WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
  }
  return fmt::format("exited with status {}", WEXITSTATUS(status));
}

}  // namespace consched
