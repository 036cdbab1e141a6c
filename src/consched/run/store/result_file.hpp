#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "consched/run/contract.hpp"
#include "consched/run/store/workspace.hpp"
#include "consched/support/paths.hpp"

namespace consched {

/// All that lies below a folder, in order, and without following links. Throws OutputError if a
/// part of it cannot be read.
std::vector<std::filesystem::path> entries_below(const std::filesystem::path& folder);

/// The file that holds the last finished result, locked against other runs. A path that ends in a
/// slash names a folder, which is replaced whole.
///
/// Where the file system has extended attributes, a result is labelled with its budget. The label
/// arrives in the same rename as the content, so no kill can come between the two.
class ResultFile {
 public:
  /// Throws unless the file can be replaced, so that no contract is run in vain.
  ResultFile(const std::filesystem::path& path, const std::vector<std::string>& command);

  const std::filesystem::path& given() const { return given_; }
  const std::filesystem::path& target() const { return target_; }
  bool is_folder() const { return !given_.has_filename(); }
  /// The given path, quoted for a message.
  std::string name() const;
  Workspace& workspace() { return workspace_; }

  bool has_content() const;
  /// Whether something else has written to it since this run began or last stored a result.
  bool was_changed() const;
  /// A fingerprint of a folder's names and sizes, as the run found or stored it. By that a log
  /// knows it even after a copy.
  const std::string& listing() const { return listing_; }
  /// Throws InputError for a folder that holds anything but a run's result: one with a fitting
  /// label, or without a label and with one of these listings.
  void require_no_other_files(const std::set<std::string>& listings) const;
  /// What the label says, unless there is none or the file has changed since. Throws InputError if
  /// the result is another command's.
  std::optional<HeldResult> label() const;
  /// Puts a file of the workspace in its place, atomically and durably. A folder that was there is
  /// left at `fresh`. Throws OutputError, and then the result is as it was.
  void replace(const std::filesystem::path& fresh, const HeldResult& label);

 private:
  void rehearse();
  std::vector<std::string> label_words() const;
  void write_label(const std::filesystem::path& fresh, const HeldResult& label) const;
  void make_durable(const std::filesystem::path& fresh, const std::filesystem::path& old) const;

  std::filesystem::path given_;
  std::filesystem::path target_;
  std::string command_;
  Workspace workspace_;
  std::string stamp_;
  std::string listing_;
};

}  // namespace consched
