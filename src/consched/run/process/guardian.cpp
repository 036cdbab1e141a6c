#include "consched/run/process/guardian.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <set>
#include <thread>

#include "consched/run/process/signals.hpp"

namespace consched {
namespace {

/// Runs with every signal held back, so that only SIGKILL ends it early.
[[noreturn]] void stand_guard(const Descriptor& orders, const Lineage& lineage,
                              const std::function<void()>& tidy_up) {
  prctl(PR_SET_NAME, "consched-guard");
  std::set<pid_t> groups;
  for (pid_t order = 0; receive_number(orders, order);) {
    if (order > 0) {
      groups.insert(order);
    } else {
      groups.erase(-order);
    }
  }
  for (const pid_t group : groups) {
    kill(-group, SIGKILL);
  }
  // A process that is being killed can still finish a fork, or create a file.
  for (int round = 0; round < 500 && !lineage.members().empty(); ++round) {
    lineage.send(SIGKILL, 0);
    std::this_thread::sleep_for(std::chrono::milliseconds(1 + round / 25));
    lineage.look_again();
  }
  tidy_up();
  _exit(0);
}

}  // namespace

Guardian::Guardian(const std::function<void()>& tidy_up) {
  Pipe pipe = make_pipe();
  const SignalsHeld held;
  process_ = fork();
  if (process_ < 0) {
    throw_errno("start a process");
  }
  if (process_ == 0) {
    pipe.writer = Descriptor();
    stand_guard(pipe.reader, lineage_, tidy_up);
  }
  // In a group of its own it survives a SIGKILL to the runner's group.
  setpgid(process_, process_);
  orders_ = std::move(pipe.writer);
}

Guardian::~Guardian() {
  orders_ = Descriptor();
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace consched
