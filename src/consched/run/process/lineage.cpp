#include "consched/run/process/lineage.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <random>
#include <set>
#include <string>

namespace consched {
namespace {

/// Processes come and go while /proc is read, so an error only ends the listing.
template <typename Visit>
void for_each_entry(const std::string& folder, Visit visit) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    visit(entry->path());
  }
}

/// A zombie may wait for ever under a container's init. One with threads left is still running.
bool has_ended(const std::filesystem::path& process) {
  std::ifstream status(process / "status");
  bool zombie = true;
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("State:")) {
      zombie = line.starts_with("State:\tZ");
    } else if (line.starts_with("Threads:")) {
      return zombie && line == "Threads:\t1";
    }
  }
  return zombie;
}

constexpr rlim_t marks_of_a_run = rlim_t{1} << 16U;

/// 0 for a process that has gone, or is another user's.
rlim_t mark_of(pid_t process) {
  rlimit limit{};
  return process > 0 && prlimit(process, RLIMIT_LOCKS, nullptr, &limit) == 0 ? limit.rlim_cur : 0;
}

rlim_t random_mark() {
  std::random_device source;
  return std::uniform_int_distribution<rlim_t>(rlim_t{1} << 61U, rlim_t{1} << 62U)(source);
}

}  // namespace

Lineage::Lineage()
    : mark_(random_mark()),
      marks_(marks_of_a_run),
      census_(std::make_shared<Census>(Census{mark_})) {}

Lineage Lineage::branch(std::size_t processor) const {
  Lineage part = *this;
  part.mark_ += processor;
  part.marks_ = 1;
  return part;
}

void Lineage::join() const {
  rlimit limit{};
  getrlimit(RLIMIT_LOCKS, &limit);
  limit.rlim_cur = mark_;
  setrlimit(RLIMIT_LOCKS, &limit);
}

std::vector<pid_t> Lineage::members() const {
  auto& processes = census_->processes;
  if (!processes) {
    processes.emplace();
    for_each_entry("/proc", [&](const std::filesystem::path& entry) {
      const auto process = static_cast<pid_t>(std::strtol(entry.filename().c_str(), nullptr, 10));
      const rlim_t mark = mark_of(process);
      if (mark - census_->first_mark < marks_of_a_run && !has_ended(entry)) {
        processes->emplace(mark, process);
      }
    });
  }
  std::vector<pid_t> found;
  std::for_each(processes->lower_bound(mark_), processes->lower_bound(mark_ + marks_),
                [&](const auto& entry) { found.push_back(entry.second); });
  return found;
}

void Lineage::send(int signal, pid_t group) const {
  // The list comes first, so that what a program starts in answer to the signal does not get it.
  const std::vector<pid_t> processes = members();
  if (group > 0) {
    kill(-group, signal);
  }
  for (const pid_t process : processes) {
    // Its number may have passed to another process since the list was made.
    if ((group == 0 || getpgid(process) != group) && mark_of(process) - mark_ < marks_) {
      kill(process, signal);
    }
  }
}

bool Lineage::has_writer(const std::filesystem::path& file) const {
  std::set<std::string> read;
  std::set<std::string> written;
  for (const pid_t process : members()) {
    for_each_entry(fmt::format("/proc/{}/fd", process), [&](const std::filesystem::path& link) {
      std::error_code gone;
      const std::string target = std::filesystem::read_symlink(link, gone);
      struct stat about{};
      if (lstat(link.c_str(), &about) != 0) {
        return;
      }
      // The link's own permissions tell how the descriptor was opened.
      if ((about.st_mode & S_IWUSR) != 0) {
        written.insert(target);
      } else if (link.filename() == "0" && target.starts_with("pipe:")) {
        read.insert(target);
      }
    });
  }
  const auto is_result = [&](const std::string& path) {
    return (path + '/').starts_with(file.string() + '/');
  };
  return std::ranges::any_of(written, is_result) || !std::ranges::includes(written, read);
}

bool Lineage::waits_for_terminal() const {
  return std::ranges::any_of(members(), [](pid_t process) {
    // The state follows the name in brackets, and the last field is the signal that stopped it.
    std::string line;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), line, '\0');
    const long signal = std::strtol(line.substr(line.rfind(' ') + 1).c_str(), nullptr, 10);
    return line.substr(line.rfind(')') + 1).starts_with(" T") &&
           (signal == SIGTTIN || signal == SIGTTOU);
  });
}

}  // namespace consched
