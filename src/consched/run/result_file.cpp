#include "consched/run/result_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <vector>

#include "consched/number/parse.hpp"
#include "consched/run/descriptor.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

namespace fs = std::filesystem;

bool copy_bytes(const Descriptor& from, const Descriptor& to) {
  std::vector<char> buffer(std::size_t{1} << 18U);
  while (true) {
    const ssize_t count = read(from.number(), buffer.data(), buffer.size());
    if (count <= 0) {
      return count == 0;
    }
    if (!to.write({buffer.data(), static_cast<std::size_t>(count)})) {
      return false;
    }
  }
}

}  // namespace

fs::path final_path(const fs::path& path) {
  std::error_code error;
  fs::path result = fs::absolute(path, error);
  // weakly_canonical stops at a link whose target does not exist. 40 is the kernel's own limit.
  for (int links = 0; links < 40 && fs::is_symlink(result, error); ++links) {
    result = result.parent_path() / fs::read_symlink(result, error);
  }
  const fs::path canonical = fs::weakly_canonical(result, error);
  return error ? result : canonical;
}

ResultFile::ResultFile(const fs::path& path) : given_(path), target_(final_path(path)) {
  const std::string name = in_quotes(path.string());
  struct stat existing{};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT) {
    throw_errno("write " + name);
  }
  if (!path.has_filename() || (exists && !S_ISREG(existing.st_mode))) {
    throw InputError("the result needs a regular file that can be replaced, and " + name +
                     " is not one");
  }
  std::string folder = target_.parent_path() / ".consched-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) {
    throw_errno("write " + name);
  }
  scratch_ = folder;
}

ResultFile::~ResultFile() {
  std::error_code ignored;
  fs::remove_all(scratch_, ignored);
}

const fs::path& ResultFile::new_draft() {
  if (!draft_.empty()) {
    std::error_code ignored;
    fs::remove_all(draft_.parent_path(), ignored);
  }
  draft_ = scratch_ / std::to_string(++drafts_) / given_.filename();
  // The scratch folder comes back if something has cleaned it away.
  mkdir(scratch_.c_str(), 0700);
  if (mkdir(draft_.parent_path().c_str(), 0700) != 0) {
    throw_errno("make a folder beside " + in_quotes(given_.string()));
  }
  return draft_;
}

// The draft is copied, not renamed: it may be a link to a file that the next contract overwrites,
// or still be open in a process that has left the contract's group.
void ResultFile::publish() const {
  const Descriptor draft = Descriptor::open(draft_, O_RDONLY | O_NONBLOCK);
  struct stat about{};
  if (!draft.is_open() && errno != ENOENT) {
    throw_errno("read {out}");
  }
  if (!draft.is_open() || fstat(draft.number(), &about) != 0 || !S_ISREG(about.st_mode)) {
    throw OutputError("the command left no file at {out}");
  }
  const std::string action = "write " + in_quotes(given_.string());
  const fs::path staged = scratch_ / "staged";
  const Descriptor copy = Descriptor::open(staged, O_WRONLY | O_CREAT | O_TRUNC);
  if (!copy.is_open()) {
    throw_errno(action);
  }
  if (stat(target_.c_str(), &about) == 0) {
    // Only root may give a file away, so this may fail.
    [[maybe_unused]] const int kept = fchown(copy.number(), about.st_uid, about.st_gid);
    fchmod(copy.number(), about.st_mode & 0777U);
  }
  if (!copy_bytes(draft, copy) || fsync(copy.number()) != 0 ||
      rename(staged.c_str(), target_.c_str()) != 0) {
    const int error = errno;
    unlink(staged.c_str());
    errno = error;
    throw_errno(action);
  }
  // The new name reaches the disk with its folder. Some file systems cannot sync a folder, and the
  // result is in place either way.
  const Descriptor folder = Descriptor::open(target_.parent_path(), O_RDONLY | O_DIRECTORY);
  if (folder.is_open()) {
    fsync(folder.number());
  }
}

}  // namespace consched
