#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace consched {

/// The processes that descend from a run's programs, known by a mark that they inherit.
///
/// Process groups and sessions can be left, and the tree of parents falls apart when the runner is
/// killed. A cgroup needs rights that users lack. So the mark is a random, huge value of the limit
/// RLIMIT_LOCKS, which Linux hands on through fork and exec, and does not enforce.
class Lineage {
 public:
  Lineage();

  /// The part of a whole run's lineage that belongs to one of its processors.
  Lineage branch(std::size_t processor) const;
  /// Marks the calling process. Safe after fork().
  void join() const;
  /// Those that had not ended when /proc was last read. A lineage and its branches share one
  /// reading, which is taken when it is first needed after a call of look_again().
  std::vector<pid_t> members() const;
  void look_again() const { census_->processes.reset(); }
  /// Signals each member once, and the whole of a process group, unless that is 0.
  void send(int signal, pid_t group) const;
  /// Whether a member has the file, or one below the folder, open for writing, or is a filter such
  /// as sort or tee that is still at work: its standard input is a pipe that no member writes to
  /// any more.
  bool has_writer(const std::filesystem::path& file) const;
  /// Whether the kernel has suspended a member for using the terminal. Linux tells from 5.17 on.
  bool waits_for_terminal() const;

 private:
  struct Census {
    rlim_t first_mark;
    std::optional<std::multimap<rlim_t, pid_t>> processes;
  };

  /// The marks are the `marks_` values from `mark_` on.
  rlim_t mark_;
  rlim_t marks_;
  std::shared_ptr<Census> census_;
};

}  // namespace consched
