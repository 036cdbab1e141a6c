#include "consched/input/bytes/source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 20U;

[[noreturn]] void fail_to_read(int error) {
  throw InputError("cannot be read: " + std::generic_category().message(error));
}

}  // namespace

struct Source::File {
  explicit File(int opened) : descriptor(opened) {}
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { close(descriptor); }

  int descriptor;
};

Source::Source(std::string_view bytes) { append(bytes); }

Source Source::open(const std::string& path) {
  const int descriptor = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    fail_to_read(errno);
  }
  const auto file = std::make_shared<const File>(descriptor);
  struct stat status{};
  if (fstat(descriptor, &status) != 0) {
    fail_to_read(errno);
  }
  Source source;
  // Small files are simply read to their end, since some file systems misstate their size.
  if (S_ISREG(status.st_mode) && status.st_size > 1 << 16U && lseek(descriptor, 0, SEEK_CUR) == 0) {
    source.file_ = file;
    source.size_ = static_cast<std::size_t>(status.st_size);
    return source;
  }
  std::string buffer(std::size_t{1} << 16U, '\0');
  while (true) {
    const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count == 0) {
      return source;
    }
    if (count > 0) {
      source.append({buffer.data(), static_cast<std::size_t>(count)});
    } else if (errno != EINTR) {
      fail_to_read(errno);
    }
  }
}

void Source::require_room(std::size_t bytes) {
  if (bytes > most_held_bytes) {
    refuse(
        "holds more than the limit of {} MiB for piped, compressed or re-encoded text; save it as "
        "a plain UTF-8 file first",
        most_held_bytes >> 20U);
  }
}

void Source::append(std::string_view bytes) {
  require_room(size_ + bytes.size());
  // No supported form goes on for this long without a break, and a stream may never end.
  const auto is_break = [](char c) { return c == '\n' || c == '\r' || c == ',' || c == '}'; };
  unbroken_ = unbroken_ && std::ranges::none_of(bytes, is_break);
  if (unbroken_ && size_ > 4 * most_line_bytes) {
    refuse("line 1 is longer than the limit of {} MiB", most_line_bytes >> 20U);
  }
  while (!bytes.empty()) {
    if (size_ % piece_bytes == 0) {
      pieces_.emplace_back().reserve(size_ == 0 ? 0 : piece_bytes);
    }
    const std::string_view part = bytes.substr(0, piece_bytes - size_ % piece_bytes);
    pieces_.back() += part;
    size_ += part.size();
    bytes.remove_prefix(part.size());
  }
}

void Source::read(std::size_t offset, std::span<char> target) const {
  while (!target.empty()) {
    std::size_t count = 0;
    if (!file_) {
      count =
          pieces_.at(offset / piece_bytes).copy(target.data(), target.size(), offset % piece_bytes);
    } else if (const ssize_t got = pread(file_->descriptor, target.data(), target.size(),
                                         static_cast<off_t>(offset));
               got >= 0) {
      count = static_cast<std::size_t>(got);
    } else if (errno == EINTR) {
      continue;
    } else {
      fail_to_read(errno);
    }
    if (count == 0) {
      refuse("became shorter while it was read");
    }
    offset += count;
    target = target.subspan(count);
  }
}

std::string Source::slice(std::size_t offset, std::size_t length) const {
  std::string bytes(offset < size_ ? std::min(length, size_ - offset) : 0, '\0');
  read(offset, bytes);
  return bytes;
}

}  // namespace consched::input
