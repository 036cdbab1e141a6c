#include "consched/output/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"
#include "consched/support/paths.hpp"

namespace consched {
namespace {

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) {
      return false;
    }
    content.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  return true;
}

[[noreturn]] void fail_to_write(std::string_view target, int error) {
  throw OutputError(
      fmt::format("cannot write {}: {}", target, std::generic_category().message(error)));
}

/// Closes the descriptor, and returns the first error of writing, syncing and closing, or 0.
int write_and_close(int descriptor, std::string_view content, bool sync) {
  const bool written = write_all(descriptor, content) && (!sync || fsync(descriptor) == 0);
  const int error = written ? 0 : errno;
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

/// Standard output or standard error, if it goes to that file; otherwise -1.
int stream_into(const struct stat& file) {
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat about{};
    if (fstat(stream, &about) == 0 && about.st_dev == file.st_dev && about.st_ino == file.st_ino) {
      return stream;
    }
  }
  return -1;
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view content) {
  const std::string name = in_quotes(path.string());
  struct stat existing{};
  const bool exists = stat(path.c_str(), &existing) == 0;
  const int stream = exists ? stream_into(existing) : -1;
  if (stream >= 0 || (exists && !S_ISREG(existing.st_mode))) {
    // These are written in place. A rename would put a file where a device or a pipe was, and
    // would lose all else that goes to a job's log.
    const int descriptor =
        stream >= 0 ? fcntl(stream, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_WRONLY | O_CLOEXEC);
    const int error = descriptor < 0 ? errno : write_and_close(descriptor, content, false);
    if (error != 0) {
      fail_to_write(name, error);
    }
    return;
  }
  const std::filesystem::path target = exists ? std::filesystem::canonical(path) : path;
  std::filesystem::path temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = target.parent_path() / fmt::format(".consched-{}-{}.tmp", getpid(), attempt);
    descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST) {
      fail_to_write(name, errno);
    }
  }
  if (exists) {
    fchmod(descriptor, existing.st_mode & 0777U);
  }
  int error = write_and_close(descriptor, content, true);
  if (error == 0 && rename(temporary.c_str(), target.c_str()) != 0) {
    error = errno;
  }
  if (error != 0) {
    unlink(temporary.c_str());
    fail_to_write(name, error);
  }
}

void require_writable(const std::filesystem::path& path) {
  struct stat existing{};
  const bool exists = stat(path.c_str(), &existing) == 0;
  int error = exists || errno == ENOENT ? 0 : errno;
  if (exists && stream_into(existing) >= 0) {
    return;
  }
  // A regular file is replaced, which takes its folder.
  const std::filesystem::path needed =
      exists && !S_ISREG(existing.st_mode)
          ? path
          : (exists ? final_path(path) : std::filesystem::absolute(path)).parent_path();
  if (exists && S_ISDIR(existing.st_mode)) {
    error = EISDIR;
  } else if (error == 0 && faccessat(AT_FDCWD, needed.c_str(), W_OK, AT_EACCESS) != 0) {
    error = errno;
  }
  if (error != 0) {
    fail_to_write(in_quotes(path.string()), error);
  }
}

void refuse_same_file(const NamedPath& a, const NamedPath& b) {
  std::error_code missing;
  if (final_path(a.path) == final_path(b.path) ||
      std::filesystem::equivalent(a.path == "-" ? "/dev/stdin" : a.path, b.path, missing)) {
    throw InputError(
        fmt::format("{} and {} name the same file, {}", a.option, b.option, in_quotes(b.path)));
  }
}

void write_standard_output(std::string_view content) {
  if (!write_all(STDOUT_FILENO, content)) {
    fail_to_write("to standard output", errno);
  }
}

}  // namespace consched
