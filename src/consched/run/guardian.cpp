#include "consched/run/guardian.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>

#include "consched/run/signals.hpp"

namespace consched {
namespace {

/// Runs with every signal held back, so that only SIGKILL ends it early.
[[noreturn]] void stand_guard(const Descriptor& orders, const std::filesystem::path& scratch) {
  prctl(PR_SET_NAME, "consched-guard");
  pid_t group = 0;
  while (receive_number(orders, group)) {
  }
  if (group > 0) {
    kill(-group, SIGKILL);
  }
  // A process that is being killed can still finish creating a file.
  for (int attempt = 0; attempt < 100; ++attempt) {
    std::error_code error;
    std::filesystem::remove_all(scratch, error);
    if (error != std::errc::directory_not_empty) {
      break;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  _exit(0);
}

}  // namespace

Guardian::Guardian(const std::filesystem::path& scratch) {
  Pipe pipe = make_pipe();
  const SignalsHeld held;
  process_ = fork();
  if (process_ < 0) {
    throw_errno("start a process");
  }
  if (process_ == 0) {
    pipe.writer = Descriptor();
    stand_guard(pipe.reader, scratch);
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
