#include "consched/run/store/result_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <sstream>

#include "consched/number/parse.hpp"
#include "consched/run/clock.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

namespace fs = std::filesystem;

/// Its words are: the format, 1; the file's stamp; the command's fingerprint; the budget; and
/// "solved" or "open".
constexpr const char* label_attribute = "user.consched";

/// An attribute stays when a file is overwritten in place, and these do not.
std::string stamp_of(const struct stat& about) {
  return fmt::format("{}@{}.{:09}", about.st_size, about.st_mtim.tv_sec, about.st_mtim.tv_nsec);
}

fs::path replaceable(const fs::path& path) {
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
  return final_path(path);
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

ResultFile::ResultFile(const fs::path& path, const std::vector<std::string>& command)
    : given_(path),
      target_(replaceable(path)),
      command_(fingerprint(fmt::to_string(fmt::join(command, std::string_view("\0", 1))))),
      workspace_(target_, name()) {}

std::string ResultFile::name() const { return in_quotes(given_.string()); }

bool ResultFile::has_content() const {
  struct stat about{};
  return stat(target_.c_str(), &about) == 0 && about.st_size > 0;
}

std::string ResultFile::stamp() const {
  struct stat about{};
  return stat(target_.c_str(), &about) == 0 ? stamp_of(about) : "";
}

std::optional<HeldResult> ResultFile::label() const {
  std::array<char, 256> text{};
  struct stat about{};
  if (getxattr(target_.c_str(), label_attribute, text.data(), text.size() - 1) <= 0 ||
      stat(target_.c_str(), &about) != 0) {
    return std::nullopt;
  }
  std::array<std::string, 5> words;
  auto& [format, stamped, command, budget, state] = words;
  std::istringstream(text.data()) >> format >> stamped >> command >> budget >> state;
  const std::optional<Rational> seconds = try_parse_rational(budget);
  if (format != "1" || stamped != stamp_of(about) || !seconds) {
    return std::nullopt;
  }
  if (command != command_) {
    throw InputError("cannot resume: " + name() +
                     " holds the result of another command; remove it, or give another --out");
  }
  return HeldResult{*seconds, state == "solved"};
}

void ResultFile::replace(const fs::path& fresh, const HeldResult& label) const {
  const Descriptor file = Descriptor::open(fresh, O_WRONLY | O_NONBLOCK | O_NOFOLLOW);
  struct stat about{};
  if (!file.is_open() || fstat(file.number(), &about) != 0) {
    throw_errno("write " + name());
  }
  const std::string text =
      fmt::format("1 {} {} {} {}", stamp_of(about), command_, seconds_text(label.budget),
                  label.solved ? "solved" : "open");
  // Without the label, a resumed run goes by the log.
  fsetxattr(file.number(), label_attribute, text.data(), text.size(), 0);
  if (stat(target_.c_str(), &about) == 0) {
    // Only root may give a file away, so this may fail.
    [[maybe_unused]] const int kept = fchown(file.number(), about.st_uid, about.st_gid);
    fchmod(file.number(), about.st_mode & 0777U);
  }
  if (fsync(file.number()) != 0 || rename(fresh.c_str(), target_.c_str()) != 0) {
    throw_errno("write " + name());
  }
  // The new name reaches the disk with its folder. Some file systems cannot sync a folder, and the
  // result is in place either way.
  const Descriptor folder = Descriptor::open(target_.parent_path(), O_RDONLY | O_DIRECTORY);
  if (folder.is_open()) {
    fsync(folder.number());
  }
}

}  // namespace consched
