#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <filesystem>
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

  /// Marks the calling process. Safe after fork().
  void join() const;
  /// Those that have not ended.
  std::vector<pid_t> members() const;
  /// Signals each member once, and the whole of a process group, unless that is 0.
  void send(int signal, pid_t group) const;
  /// Whether a member has the file open for writing, or is a filter such as sort or tee that is
  /// still at work: its standard input is a pipe that no member writes to any more.
  bool has_writer(const std::filesystem::path& file) const;

 private:
  rlim_t mark_;
};

}  // namespace consched
