#include "consched/run/store/workspace.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <thread>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

// The lock file has two locks. The runner's own dies with it. The other is shared with its
// guardian, and lasts until that has killed the programs and removed their drafts.
constexpr off_t runner_byte = 0;
constexpr off_t guardian_byte = 1;

struct flock lock_on(off_t byte) {
  return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

enum class Locking { taken, busy, unsupported };

Locking take_lock(const Descriptor& file, int command, off_t byte, int hundredths_to_wait) {
  struct flock lock = lock_on(byte);
  while (fcntl(file.number(), command, &lock) != 0) {
    if (errno != EAGAIN && errno != EACCES) {
      return Locking::unsupported;
    }
    if (hundredths_to_wait-- == 0) {
      return Locking::busy;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return Locking::taken;
}

/// " (process 123)", unless the holder is on another machine or in another container.
std::string holder_text(const Descriptor& file) {
  struct flock lock = lock_on(runner_byte);
  const bool known = fcntl(file.number(), F_GETLK, &lock) == 0 && lock.l_pid > 0;
  return known ? fmt::format(" (process {})", lock.l_pid) : "";
}

}  // namespace

// FNV-1a.
std::string fingerprint(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : text) {
    hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  }
  return fmt::format("{:016x}", hash);
}

void remove_tree(const std::filesystem::path& path) {
  std::error_code error;
  if (is_directory(std::filesystem::symlink_status(path, error))) {
    chmod(path.c_str(), 0700);
    for (std::filesystem::directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      remove_tree(entry->path());
    }
  }
  std::filesystem::remove(path, error);
}

Workspace::Workspace(const std::filesystem::path& result, std::string name)
    : folder_(result.parent_path() / (".consched-" + fingerprint(result.filename().string()))),
      name_(std::move(name)) {
  enter();
}

void Workspace::enter() {
  // A run that is ending may remove the folder between any two of our steps.
  for (int tries = 1; !try_to_enter(tries == 100); ++tries) {
  }
  // What is there is from a run that was killed together with its guardian.
  if (exclusive_) {
    clear();
  }
}

bool Workspace::try_to_enter(bool last_try) {
  const bool is_new = mkdir(folder_.c_str(), 0700) == 0;
  if (!is_new && errno != EEXIST) {
    throw_errno("write " + name_);
  }
  struct stat about{};
  const bool found = !is_new && lstat(folder_.c_str(), &about) == 0;
  // A mount may show our own folders as another user's, so the owner alone says nothing.
  const bool is_foreign = found && about.st_uid != geteuid();
  if ((found && !S_ISDIR(about.st_mode)) || (is_foreign && last_try) ||
      (is_foreign && access(folder_.c_str(), W_OK | X_OK) != 0 && errno == EACCES)) {
    throw InputError(fmt::format("another user's run is writing {}, or has left {} beside it",
                                 name_, in_quotes(folder_.filename().string())));
  }
  lock_ = Descriptor::open(folder_ / "lock", O_RDWR | O_CREAT | O_NOFOLLOW);
  if (!lock_.is_open()) {
    const int error = errno;
    if (error == ENOENT && !last_try) {
      return false;
    }
    rmdir(folder_.c_str());
    errno = error;
    throw_errno("write " + name_);
  }
  // A runner that was killed a moment ago may not have died yet.
  Locking locking = take_lock(lock_, F_SETLK, runner_byte, 20);
  if (locking == Locking::taken) {
    locking = take_lock(lock_, F_OFD_SETLK, guardian_byte, 1000);
  }
  if (locking == Locking::busy) {
    const std::string holder = holder_text(lock_);
    lock_ = Descriptor();
    throw InputError(fmt::format("another run{} is writing {}; wait for it, or give another --out",
                                 holder, name_));
  }
  exclusive_ = locking == Locking::taken;
  if (is_foreign && exclusive_) {
    // Whoever owns the folder could change our drafts, so it is made anew.
    leave();
    return false;
  }
  return is_ours() || last_try;
}

bool Workspace::is_ours() const {
  struct stat held{};
  struct stat named{};
  return fstat(lock_.number(), &held) == 0 && stat((folder_ / "lock").c_str(), &named) == 0 &&
         held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

std::filesystem::path Workspace::new_folder() {
  if (!is_ours()) {
    enter();
  }
  std::string path = folder_ / "XXXXXX";
  if (mkdtemp(path.data()) == nullptr) {
    throw_errno("write " + name_);
  }
  return path;
}

void Workspace::clear() const {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder_, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().filename() != "lock") {
      remove_tree(entry->path());
    }
  }
}

void Workspace::leave() noexcept {
  if (is_ours()) {
    // The lock file goes last: without it the next run comes in.
    clear();
    unlink((folder_ / "lock").c_str());
  }
  // On NFS a removed file lingers while it is open. If the folder is another run's, it is not
  // empty.
  lock_ = Descriptor();
  rmdir(folder_.c_str());
}

}  // namespace consched
