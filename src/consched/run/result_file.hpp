#pragma once

#include <filesystem>
#include <string>

namespace consched {

/// The file that a path leads to through symbolic links, whether or not it exists yet.
std::filesystem::path final_path(const std::filesystem::path& path);

/// The file that holds the last finished result, and a scratch folder beside it for the next.
class ResultFile {
 public:
  /// Throws unless the file can be replaced, so that no contract is run in vain.
  explicit ResultFile(const std::filesystem::path& path);
  ResultFile(const ResultFile&) = delete;
  ResultFile& operator=(const ResultFile&) = delete;
  ~ResultFile();

  const std::filesystem::path& scratch() const { return scratch_; }
  /// A path for a contract to write to, alone in a new folder. It ends in the name that the user
  /// gave, because many programs choose a format by the extension. The last draft is removed.
  const std::filesystem::path& new_draft();
  /// Replaces the file with a copy of the draft, atomically and durably. Throws OutputError, and
  /// then the file is as it was.
  void publish() const;

 private:
  std::filesystem::path given_;
  std::filesystem::path target_;
  std::filesystem::path scratch_;
  std::filesystem::path draft_;
  long drafts_ = 0;
};

}  // namespace consched
