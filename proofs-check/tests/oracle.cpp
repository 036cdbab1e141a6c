#include "proofs-check/tests/oracle.hpp"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <stdexcept>
#include <string_view>
#include <system_error>

namespace consched {

Oracle::Oracle(std::string program) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "socketpair");
  }
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  const std::array<char*, 2> arguments{program.data(), nullptr};
  const int error =
      posix_spawn(&child_, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    throw std::system_error(error, std::generic_category(), program + " (./dev prove builds it)");
  }
  socket_ = ends[0];
}

Oracle::~Oracle() {
  close(socket_);
  waitpid(child_, nullptr, 0);
}

void Oracle::tell(const std::string& lines) const {
  for (std::string_view left = lines; !left.empty();) {
    const ssize_t sent = send(socket_, left.data(), left.size(), MSG_NOSIGNAL);
    if (sent < 0) {
      throw std::runtime_error("the model has stopped");
    }
    left.remove_prefix(static_cast<std::size_t>(sent));
  }
}

std::string Oracle::ask(const std::string& lines) const {
  tell(lines);
  std::string answer;
  std::array<char, 4096> buffer{};
  while (!answer.ends_with('\n')) {
    const ssize_t received = recv(socket_, buffer.data(), buffer.size(), 0);
    if (received <= 0) {
      throw std::runtime_error("the model has stopped");
    }
    answer.append(buffer.data(), static_cast<std::size_t>(received));
  }
  answer.pop_back();
  return answer;
}

}  // namespace consched
