#include "consched/run/store/draft.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include "consched/run/command_template.hpp"
#include "consched/run/store/access.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// A new file in a folder of its own. On failure it is not open, and errno says why.
Descriptor create_alone(const std::filesystem::path& path) {
  return mkdir(path.parent_path().c_str(), 0700) == 0 || errno == EEXIST
             ? Descriptor::open(path, O_WRONLY | O_CREAT | O_EXCL)
             : Descriptor();
}

std::string plain_name(const ResultFile& result) {
  std::string name = (result.is_folder() ? result.target() : result.given()).filename();
  std::ranges::replace_if(name, std::not_fn(is_plain_character), '_');
  return name;
}

}  // namespace

bool is_blank(const std::filesystem::path& path) {
  std::error_code missing;
  if (std::filesystem::is_directory(path, missing)) {
    return std::ranges::all_of(entries_below(path), [&](const std::filesystem::path& entry) {
      return std::filesystem::is_directory(entry, missing);
    });
  }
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
      path_(folder_ / "draft" / plain_name(result)) {
  if (!std::ranges::all_of(folder_.string(), is_plain_character)) {
    shortcut_ = Descriptor::open(folder_, O_PATH);
    if (!shortcut_.is_open()) {
      throw_errno("write " + result.name());
    }
  }
  if (named) {
    const bool made = mkdir(path_.parent_path().c_str(), 0700) == 0 &&
                      (!result.is_folder() || mkdir(path_.c_str(), 0777) == 0);
    error_ = made ? 0 : errno;
    if (made && result.is_folder()) {
      // New files inherit their group and their access from the folder.
      copy_access(result.target(), Descriptor::open(path_, O_RDONLY));
    }
    return;
  }
  pipe_ = make_pipe();
  fcntl(source(), F_SETFL, O_NONBLOCK);
  file_ = create_alone(path_);
  error_ = file_.is_open() ? 0 : errno;
}

ResultDraft::~ResultDraft() {
  file_ = Descriptor();
  remove_tree(folder_);
}

std::string ResultDraft::plain_path(const std::filesystem::path& file) const {
  return shortcut_.is_open() ? fmt::format("/proc/{}/fd/{}/{}", getpid(), shortcut_.number(),
                                           file.lexically_relative(folder_).string())
                             : file.string();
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
  std::uintmax_t total = 0;
  for (const std::filesystem::path& entry : entries_below(path_.parent_path())) {
    std::error_code missing;
    const std::uintmax_t bytes = std::filesystem::file_size(entry, missing);
    total += missing ? 0 : bytes;
  }
  return total;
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
  if (result_.is_folder()) {
    seal_folder();
    return path_;
  }
  std::filesystem::path sealed = named_ ? own_copy(path_) : path_;
  if (is_blank(sealed)) {
    throw OutputError(named_ ? "the command left an empty file at {out}"
                             : "the command printed nothing");
  }
  return sealed;
}

// The program's file may be a link to one that the next contract overwrites.
std::filesystem::path ResultDraft::own_copy(const std::filesystem::path& file) {
  const Descriptor draft = Descriptor::open(file, O_RDONLY | O_NONBLOCK);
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

// A model may be large, so only files that have a second name are copied.
void ResultDraft::seal_folder() {
  namespace fs = std::filesystem;
  std::error_code error;
  if (!is_directory(fs::symlink_status(path_, error)) || is_blank(path_)) {
    throw OutputError("the command left no file in the folder {out}");
  }
  chmod(path_.c_str(), static_cast<mode_t>(fs::status(path_, error).permissions()) | S_IRWXU);
  rlimit largest{};
  getrlimit(RLIMIT_FSIZE, &largest);
  for (const fs::path& entry : entries_below(path_)) {
    struct stat about{};
    bool sound = lstat(entry.c_str(), &about) == 0;
    if (S_ISLNK(about.st_mode)) {
      // A link to another of the result's files must still lead there when the folder has moved.
      const fs::path target = final_path(entry);
      if (fs::read_symlink(entry, error).is_absolute() &&
          !target.lexically_relative(path_).string().starts_with("..")) {
        sound = unlink(entry.c_str()) == 0 &&
                symlink(target.lexically_relative(entry.parent_path()).c_str(), entry.c_str()) == 0;
      }
    } else if (S_ISREG(about.st_mode) && static_cast<rlim_t>(about.st_size) == largest.rlim_cur) {
      sound = false;
      errno = EFBIG;
    } else if (S_ISREG(about.st_mode) && about.st_nlink > 1) {
      const fs::path copy = own_copy(entry);
      sound = chmod(copy.c_str(), about.st_mode & 0777U) == 0 &&
              rename(copy.c_str(), entry.c_str()) == 0;
    }
    if (!sound) {
      throw_errno("write " + result_.name());
    }
  }
  // If a full disk or a quota cut one of the program's files short, a little more fails too.
  const Descriptor probe = Descriptor::open(beside("probe"), O_WRONLY | O_CREAT);
  if (!probe.is_open() ||
      !probe.write(std::string(std::min<rlim_t>(65536, largest.rlim_cur), '.'))) {
    throw_errno("write " + result_.name());
  }
}

}  // namespace consched
