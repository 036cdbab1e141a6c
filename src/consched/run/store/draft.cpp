#include "consched/run/store/draft.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>

#include "consched/support/error.hpp"

namespace consched {
namespace {

/// A new file in a new folder. On failure it is not open, and errno says why.
Descriptor create_alone(const std::filesystem::path& path) {
  return mkdir(path.parent_path().c_str(), 0700) == 0
             ? Descriptor::open(path, O_WRONLY | O_CREAT | O_EXCL)
             : Descriptor();
}

}  // namespace

bool is_blank(const std::filesystem::path& path) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing)) {
    return true;
  }
  std::ifstream file(path);
  return (file >> std::ws).eof();
}

ResultDraft::ResultDraft(ResultFile& result, bool named)
    : result_(result),
      named_(named),
      folder_(result.workspace().new_folder()),
      path_(folder_ / "draft" / result.given().filename()) {
  if (named) {
    error_ = mkdir(path_.parent_path().c_str(), 0700) == 0 ? 0 : errno;
    return;
  }
  pipe_ = make_pipe();
  fcntl(source(), F_SETFL, O_NONBLOCK);
  file_ = create_alone(path_);
  error_ = file_.is_open() ? 0 : errno;
}

ResultDraft::~ResultDraft() {
  file_ = Descriptor();
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void ResultDraft::collect() {
  std::array<char, 65536> block{};
  // A program that never stops printing must not keep the runner from its clock and its signals.
  for (int round = 0; round < 32 && pipe_.reader.is_open(); ++round) {
    const ssize_t count = read(source(), block.data(), block.size());
    if (count < 0) {
      return;
    }
    if (count == 0) {
      pipe_.reader = Descriptor();
    } else if (error_ == 0 && !file_.write({block.data(), static_cast<std::size_t>(count)})) {
      error_ = errno;
    }
  }
}

void ResultDraft::require_written() const {
  if (error_ != 0) {
    const std::string action = "write " + result_.name();
    errno = error_;
    throw_errno(action);
  }
}

std::uintmax_t ResultDraft::size() const {
  std::error_code missing;
  const std::uintmax_t bytes = std::filesystem::file_size(path_, missing);
  return missing ? 0 : bytes;
}

std::filesystem::path ResultDraft::seal() {
  // A network file system may report a failed write only when the file is closed or synced.
  if (error_ == 0 && file_.is_open() && close(dup(file_.number())) != 0) {
    error_ = errno;
  }
  require_written();
  file_ = Descriptor();
  pipe_.reader = Descriptor();
  if (std::error_code unknown; !std::filesystem::exists(folder_, unknown)) {
    throw OutputError("the folder of drafts beside " + result_.name() + " was removed");
  }
  std::filesystem::path sealed = named_ ? own_copy() : path_;
  if (is_blank(sealed)) {
    throw OutputError(named_ ? "the command left an empty file at {out}"
                             : "the command printed nothing");
  }
  return sealed;
}

// The program's file may be a link to one that the next contract overwrites.
std::filesystem::path ResultDraft::own_copy() {
  const Descriptor draft = Descriptor::open(path_, O_RDONLY | O_NONBLOCK);
  struct stat about{};
  if (!draft.is_open() && errno != ENOENT) {
    throw_errno("read {out}");
  }
  if (!draft.is_open() || fstat(draft.number(), &about) != 0 || !S_ISREG(about.st_mode)) {
    throw OutputError("the command left no file at {out}");
  }
  std::filesystem::path path = folder_ / "copy" / path_.filename();
  const Descriptor copy = create_alone(path);
  // If a full disk, a quota or a size limit cut the program's file short, one byte more fails too.
  if (!copy.is_open() || !copy.copy_from(draft.number()) || !copy.write("\n") ||
      ftruncate(copy.number(), lseek(copy.number(), -1, SEEK_CUR)) != 0) {
    throw_errno("write " + result_.name());
  }
  return path;
}

}  // namespace consched
