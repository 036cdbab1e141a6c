#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "consched/run/guardian.hpp"

namespace consched {

/// A program started in a process group of its own, with whatever it starts in turn. Making one
/// lets this process adopt orphans, and polling one reaps all of this process's children.
class ProcessGroup {
 public:
  /// Looks the program up on PATH and gives it an empty standard input. Throws InputError if it
  /// cannot be executed.
  ProcessGroup(std::vector<std::string> words, int standard_output, const Guardian& guardian);
  ProcessGroup(const ProcessGroup&) = delete;
  ProcessGroup& operator=(const ProcessGroup&) = delete;
  /// Kills whatever is left.
  ~ProcessGroup();

  /// The wait status of the program itself, once it has ended.
  std::optional<int> status();
  /// Whether every process of the group has ended.
  bool is_gone();
  void send(int signal) const;

 private:
  const Guardian& guardian_;
  pid_t leader_ = 0;
  std::optional<int> status_;
  /// Once the group is gone its number is free for others, and must not be signalled.
  bool gone_ = false;
};

/// "exited with status 3", "was killed by signal 11 (Segmentation fault)".
std::string wait_status_text(int status);

}  // namespace consched
