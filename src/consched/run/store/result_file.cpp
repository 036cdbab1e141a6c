#include "consched/run/store/result_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <sstream>

#include "consched/number/parse.hpp"
#include "consched/run/clock.hpp"
#include "consched/run/store/access.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

namespace fs = std::filesystem;

/// Its words are: the format, 1; the result's stamp; the command's fingerprint; the budget;
/// "solved" or "open"; and the work, if any.
constexpr const char* label_attribute = "user.consched";
/// Where there are no attributes, a folder has its label in this file.
constexpr const char* label_file = ".consched";

std::string size_and_time(const struct stat& about) {
  return fmt::format("{}@{}.{:09}", about.st_size, about.st_mtim.tv_sec, about.st_mtim.tv_nsec);
}

std::string folder_fingerprint(const fs::path& folder, bool with_times) {
  std::string text;
  for (const fs::path& entry : entries_below(folder)) {
    struct stat about{};
    if (entry != folder / label_file && lstat(entry.c_str(), &about) == 0) {
      text += entry.lexically_relative(folder).string() + '\0';
      if (!S_ISDIR(about.st_mode)) {
        text += with_times ? size_and_time(about) : std::to_string(about.st_size);
      }
    }
  }
  return fingerprint(text);
}

/// It differs after any write, whereas an attribute stays. Empty if nothing is there.
std::string stamp_of(const fs::path& path) {
  struct stat about{};
  if (stat(path.c_str(), &about) != 0) {
    return "";
  }
  return S_ISDIR(about.st_mode) ? folder_fingerprint(path, true) : size_and_time(about);
}

/// The line of /proc that names the mount. A bind mount has its source's device, so that will not
/// do.
std::string mount_of(const fs::path& path) {
  const Descriptor file = Descriptor::open(path, O_PATH);
  std::ifstream about(fmt::format("/proc/self/fdinfo/{}", file.number()));
  std::string line;
  while (std::getline(about, line) && !line.starts_with("mnt_id:")) {
  }
  return line;
}

fs::path replaceable(const fs::path& path) {
  const std::string name = in_quotes(path.string());
  fs::path target = final_path(path);
  struct stat existing{};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT || path.empty()) {
    throw_errno("write " + name);
  }
  if (exists && path.has_filename() && !S_ISREG(existing.st_mode)) {
    throw InputError(fmt::format(
        "the result needs a regular file that can be replaced, and {} is not one{}", name,
        S_ISDIR(existing.st_mode) ? "; for a folder as the result, end the name with /" : ""));
  }
  if (exists && mount_of(target) != mount_of(target.parent_path())) {
    throw InputError(name +
                     " is a mount point, which cannot be replaced; mount the folder that "
                     "holds the result instead");
  }
  return target;
}

bool exchange_folders(const fs::path& a, const fs::path& b) {
  return renameat2(AT_FDCWD, a.c_str(), AT_FDCWD, b.c_str(), RENAME_EXCHANGE) == 0;
}

}  // namespace

std::vector<fs::path> entries_below(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    entries.push_back(entry->path());
  }
  // Files come and go while a program writes.
  if (error && error != std::errc::no_such_file_or_directory) {
    throw OutputError(fmt::format("cannot read all of {}: {}",
                                  in_quotes(folder.filename().string()), error.message()));
  }
  std::ranges::sort(entries);
  return entries;
}

ResultFile::ResultFile(const fs::path& path, const std::vector<std::string>& command)
    : given_(path),
      target_(replaceable(path)),
      command_(fingerprint(fmt::to_string(fmt::join(command, std::string_view("\0", 1))))),
      workspace_(target_, name()),
      stamp_(stamp_of(target_)),
      listing_(is_folder() ? folder_fingerprint(target_, false) : "") {
  rehearse();
}

// Tries the steps of replace() on stand-ins, because only the kernel knows all of its rules.
void ResultFile::rehearse() {
  const fs::path stage = workspace_.new_folder();
  const Descriptor file = Descriptor::open(stage / "file", O_WRONLY | O_CREAT);
  if (!file.is_open() || (is_folder() && (mkdir((stage / "a").c_str(), 0700) != 0 ||
                                          mkdir((stage / "b").c_str(), 0700) != 0))) {
    throw_errno("write " + name());
  }
  // Neither of a file and a folder can replace the other. But the kernel first asks whether the
  // result may be moved at all, which a sticky folder forbids to all but its owners.
  const int moved = is_folder() ? rename((target_ / "").c_str(), (stage / "file").c_str())
                                : rmdir(target_.c_str());
  if (moved != 0 && errno == EPERM) {
    throw InputError(name() +
                     " cannot be replaced: it is another user's in a sticky folder, or "
                     "is append-only; give another --out");
  }
  if (is_folder() && !exchange_folders(stage / "a", stage / "b")) {
    throw InputError("the file system of " + name() +
                     " cannot replace a folder in one step; "
                     "use a local disk, or have the command pack its files into one");
  }
  const Descriptor folder = Descriptor::open(stage / "a", O_RDONLY);
  if (!copy_access(target_, is_folder() ? folder : file)) {
    throw InputError("a new result could not be given the owner, group and access of " + name() +
                     "; remove it, or give another --out");
  }
  remove_tree(stage);
}

std::string ResultFile::name() const { return in_quotes(given_.string()); }

bool ResultFile::has_content() const {
  std::error_code missing;
  return !fs::is_empty(target_, missing) && !missing;
}

bool ResultFile::was_changed() const { return stamp_of(target_) != stamp_; }

std::vector<std::string> ResultFile::label_words() const {
  std::string text = attribute_of(target_, label_attribute);
  if (text.empty() && is_folder()) {
    std::getline(std::ifstream(target_ / label_file), text);
  }
  std::istringstream words(text);
  return {std::istream_iterator<std::string>(words), {}};
}

void ResultFile::require_no_other_files(const std::set<std::string>& listings) const {
  if (!is_folder() || !has_content()) {
    return;
  }
  const std::vector<std::string> words = label_words();
  const bool is_labelled = !attribute_of(target_, label_attribute).empty();
  if ((words.size() < 2 || words[1] != stamp_) && (is_labelled || !listings.contains(listing()))) {
    throw InputError(fmt::format(
        "{} holds files that no run has left as they are, and a result would replace the whole "
        "folder; move them away, or give another --out",
        name()));
  }
}

std::optional<HeldResult> ResultFile::label() const {
  std::vector<std::string> words = label_words();
  words.resize(6, "0");
  const std::optional<Rational> budget = try_parse_rational(words[3]);
  if (words[0] != "1" || words[1] != stamp_ || !budget) {
    return std::nullopt;
  }
  if (words[2] != command_) {
    throw InputError("cannot resume: " + name() +
                     " holds the result of another command; remove it, or give another --out");
  }
  return HeldResult{*budget, words[4] == "solved", std::strtol(words[5].c_str(), nullptr, 10)};
}

// Without the label, a resumed run goes by the log.
void ResultFile::write_label(const fs::path& fresh, const HeldResult& label) const {
  const std::string text =
      fmt::format("1 {} {} {} {} {}", stamp_of(fresh), command_, seconds_text(label.budget),
                  label.solved ? "solved" : "open", label.work);
  if (lsetxattr(fresh.c_str(), label_attribute, text.data(), text.size(), 0) != 0 && is_folder()) {
    unlink((fresh / label_file).c_str());
    if (!Descriptor::open(fresh / label_file, O_WRONLY | O_CREAT | O_EXCL).write(text)) {
      throw_errno("write " + name());
    }
  }
}

void ResultFile::make_durable(const fs::path& fresh, const fs::path& old) const {
  const Descriptor file = Descriptor::open(fresh, O_RDONLY | O_NONBLOCK | O_NOFOLLOW);
  if (file.is_open() && !copy_access(old, file)) {
    throw OutputError("the new result could not be given the access of " + name());
  }
  // Some file systems cannot sync a folder.
  if (!file.is_open() || (fsync(file.number()) != 0 && errno != EINVAL)) {
    throw_errno("write " + name());
  }
}

void ResultFile::replace(const fs::path& fresh, const HeldResult& label) {
  write_label(fresh, label);
  for (const fs::path& entry : is_folder() ? entries_below(fresh) : std::vector<fs::path>()) {
    std::error_code gone;
    if (const fs::file_status kind = fs::symlink_status(entry, gone);
        is_regular_file(kind) || is_directory(kind)) {
      make_durable(entry, target_ / entry.lexically_relative(fresh));
    }
  }
  make_durable(fresh, target_);
  const std::string stamp = stamp_of(fresh);
  const std::string listing = is_folder() ? folder_fingerprint(fresh, false) : "";
  const bool must_exchange = is_folder() && has_content();
  if (must_exchange && was_changed()) {
    throw OutputError(name() +
                      " holds files that the run has not put there, and is not replaced "
                      "until they are moved away");
  }
  if (must_exchange ? !exchange_folders(fresh, target_)
                    : rename(fresh.c_str(), target_.c_str()) != 0) {
    throw_errno("write " + name());
  }
  stamp_ = stamp;
  listing_ = listing;
  // The new name reaches the disk with its folder. If that fails the result is in place anyway.
  const Descriptor folder = Descriptor::open(target_.parent_path(), O_RDONLY | O_DIRECTORY);
  if (folder.is_open()) {
    fsync(folder.number());
  }
}

}  // namespace consched
