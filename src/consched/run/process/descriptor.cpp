#include "consched/run/process/descriptor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <vector>

#include "consched/support/error.hpp"

namespace consched {

Descriptor::Descriptor(int number) : number_(number) {
  if (number >= 0 && number <= STDERR_FILENO) {
    number_ = fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(number);
  }
}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (is_open()) {
    close(number_);
  }
}

Descriptor Descriptor::open(const std::filesystem::path& path, int flags) {
  return Descriptor(::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0666));
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool Descriptor::copy_from(int source) const {
  std::vector<char> buffer(std::size_t{1} << 18U);
  while (true) {
    const ssize_t count = read(source, buffer.data(), buffer.size());
    if (count <= 0) {
      return count == 0;
    }
    if (!write({buffer.data(), static_cast<std::size_t>(count)})) {
      return false;
    }
  }
}

Pipe make_pipe(int flags) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), flags | O_CLOEXEC) != 0) {
    throw_errno("make a pipe");
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool is_writable(int descriptor) {
  pollfd stream{descriptor, POLLOUT, 0};
  return poll(&stream, 1, 0) > 0;
}

bool receive_number(const Descriptor& from, int& value) {
  while (true) {
    const ssize_t count = read(from.number(), &value, sizeof value);
    if (count >= 0 || errno != EINTR) {
      return count == sizeof value;
    }
  }
}

void send_number(int descriptor, int value) {
  const int saved = errno;
  while (write(descriptor, &value, sizeof value) < 0 && errno == EINTR) {
  }
  errno = saved;
}

void throw_errno(std::string_view action) {
  const int error = errno;
  throw OutputError(fmt::format("cannot {}: {}", action, std::generic_category().message(error)));
}

}  // namespace consched
