#include "consched/run/process/process_tree.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <map>
#include <system_error>

#include "consched/number/parse.hpp"
#include "consched/run/process/signals.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// A wait for any child may bring the news of another tree's leader.
std::map<pid_t, ProcessTree*> trees_by_leader;

struct Launch {
  std::vector<char*> arguments;
  int nothing;
  int input;
  int output;
  /// Gets errno if the program cannot be executed; a successful exec closes it.
  int failure;
  pid_t runner;
};

[[noreturn]] void become_program(const Launch& launch, const Guardian& guardian,
                                 const Lineage& lineage) {
  setpgid(0, 0);
  // Until exec this process holds the guardian's pipe open, so the guardian cannot miss it.
  lineage.join();
  guardian.watch(getpid());
  // For when the guardian is killed together with the runner.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() == launch.runner) {
    dup2(launch.input < 0 ? launch.nothing : launch.input, STDIN_FILENO);
    // The output may be our standard error, which the caller may have closed.
    if (dup2(launch.output, STDOUT_FILENO) < 0) {
      dup2(launch.nothing, STDOUT_FILENO);
    }
    reset_signals_for_exec();
    execvp(launch.arguments.front(), launch.arguments.data());
    send_number(launch.failure, errno);
  }
  _exit(127);
}

}  // namespace

ProcessTree::ProcessTree(std::vector<std::string> words, int input, int output,
                         const Guardian& guardian, std::size_t processor)
    : guardian_(guardian), lineage_(guardian.lineage().branch(processor)) {
  // An orphan that nobody reaps would keep the group alive, as under many containers' init.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const Descriptor nothing = Descriptor::open("/dev/null", O_RDWR);
  if (!nothing.is_open()) {
    throw_errno("open /dev/null");
  }
  Pipe failure = make_pipe();
  Launch launch{{}, nothing.number(), input, output, failure.writer.number(), getpid()};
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
      become_program(launch, guardian, lineage_);
    }
  }
  failure.writer = Descriptor();
  if (int error = 0; receive_number(failure.reader, error)) {
    guardian_.forget(leader_);
    waitpid(leader_, nullptr, 0);
    throw InputError(fmt::format("cannot run {}: {}", in_quotes(words.front()),
                                 std::generic_category().message(error)));
  }
  trees_by_leader[leader_] = this;
  lineage_.look_again();
}

ProcessTree::~ProcessTree() {
  send(SIGKILL);
  guardian_.forget(leader_);
  std::erase_if(trees_by_leader, [&](const auto& entry) { return entry.second == this; });
}

std::optional<int> ProcessTree::status() {
  int status = 0;
  for (pid_t child = 0; (child = waitpid(-1, &status, WNOHANG | WUNTRACED)) > 0;) {
    const auto found = trees_by_leader.find(child);
    if (found == trees_by_leader.end()) {
      continue;
    }
    if (WIFSTOPPED(status)) {
      found->second->stopped_by_terminal_ =
          WSTOPSIG(status) == SIGTTIN || WSTOPSIG(status) == SIGTTOU;
    } else {
      found->second->status_ = status;
      trees_by_leader.erase(found);
    }
  }
  return status_;
}

bool ProcessTree::is_gone() {
  group_gone_ = status() && (group_gone_ || (kill(-leader_, 0) != 0 && errno == ESRCH));
  gone_ = gone_ || (group_gone_ && lineage_.members().empty());
  return gone_;
}

void ProcessTree::send(int signal) const {
  if (!gone_) {
    lineage_.send(signal, group_gone_ ? 0 : leader_);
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
