#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "consched/run/contract.hpp"
#include "consched/run/store/workspace.hpp"

namespace consched {

/// The file that a path leads to through symbolic links, whether or not it exists yet.
std::filesystem::path final_path(const std::filesystem::path& path);

/// The file that holds the last finished result, locked against other runs.
///
/// Where the file system has extended attributes, a result is labelled with its budget. The label
/// arrives in the same rename as the content, so no kill can come between the two.
class ResultFile {
 public:
  /// Throws unless the file can be replaced, so that no contract is run in vain.
  ResultFile(const std::filesystem::path& path, const std::vector<std::string>& command);

  const std::filesystem::path& given() const { return given_; }
  const std::filesystem::path& target() const { return target_; }
  /// The given path, quoted for a message.
  std::string name() const;
  Workspace& workspace() { return workspace_; }

  bool has_content() const;
  /// It differs after any write to the file. Empty if there is no file.
  std::string stamp() const;
  /// What the label says, unless there is none or the file has changed since. Throws InputError if
  /// the result is another command's.
  std::optional<HeldResult> label() const;
  /// Puts a file of the workspace in its place, atomically and durably. Throws OutputError, and
  /// then the file is as it was.
  void replace(const std::filesystem::path& fresh, const HeldResult& label) const;

 private:
  std::filesystem::path given_;
  std::filesystem::path target_;
  std::string command_;
  Workspace workspace_;
};

}  // namespace consched
