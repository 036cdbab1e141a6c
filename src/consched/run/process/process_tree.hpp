#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "consched/run/process/guardian.hpp"

namespace consched {

/// A program started in a process group of its own, with all its descendants. Making one lets this
/// process adopt orphans, and polling one reaps all of this process's children.
class ProcessTree {
 public:
  /// Looks the program up on PATH. An input of −1 is empty. Throws InputError if the program
  /// cannot be executed.
  ProcessTree(std::vector<std::string> words, int input, int output, const Guardian& guardian,
              std::size_t processor);
  ProcessTree(const ProcessTree&) = delete;
  ProcessTree& operator=(const ProcessTree&) = delete;
  /// Kills whatever is left.
  ~ProcessTree();

  /// The wait status of the program itself, once it has ended.
  std::optional<int> status();
  /// Whether every process of the tree has ended.
  bool is_gone();
  void send(int signal) const;
  const Lineage& lineage() const { return lineage_; }
  /// Whether it is suspended for having used the terminal, as any background job would be.
  bool waits_for_terminal() const { return stopped_by_terminal_ || lineage_.waits_for_terminal(); }

 private:
  const Guardian& guardian_;
  Lineage lineage_;
  bool stopped_by_terminal_ = false;
  pid_t leader_ = 0;
  std::optional<int> status_;
  /// Once the group is gone its number is free for others, and must not be signalled.
  bool group_gone_ = false;
  bool gone_ = false;
};

/// "exited with status 3", "was killed by signal 11 (Segmentation fault)".
std::string wait_status_text(int status);

}  // namespace consched
