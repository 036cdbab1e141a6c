#pragma once

#include <filesystem>
#include <string>

#include "consched/run/process/descriptor.hpp"

namespace consched {

/// A short name for a text that is the same in every release: 16 hexadecimal digits.
std::string fingerprint(std::string_view text);

/// Removes a file, or a folder with all that it holds, even where a program has made that
/// read-only.
void remove_tree(const std::filesystem::path& path);

/// A run's private folder beside its result file. Every run with that file uses the same folder, so
/// the lock in it admits one at a time. The kernel frees the lock when its holders die.
class Workspace {
 public:
  /// `name` is the file as messages show it. Throws InputError if another run has the folder.
  Workspace(const std::filesystem::path& result, std::string name);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { leave(); }

  /// Some network file systems have no locks. The run then goes on without.
  bool is_exclusive() const { return exclusive_; }
  /// A new, empty folder within. The workspace comes back if something has cleaned it away.
  std::filesystem::path new_folder();
  /// Removes it all, unless it has become another run's. A forked process may do that, too.
  void leave() noexcept;

 private:
  void enter();
  bool try_to_enter(bool last_try);
  bool is_ours() const;
  void clear() const;

  std::filesystem::path folder_;
  std::string name_;
  Descriptor lock_;
  bool exclusive_ = true;
};

}  // namespace consched
