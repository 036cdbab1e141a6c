#pragma once

#include <cstdint>
#include <filesystem>

#include "consched/run/store/result_file.hpp"

namespace consched {

/// No file, or one of white space alone, as from a script that prints an unset variable. A folder
/// is blank if it holds no file.
bool is_blank(const std::filesystem::path& path);

/// One contract's result in the making. It is removed with this object, unless it has been stored.
///
/// Standard output comes through a pipe. So the runner makes every write itself and sees one fail,
/// which many programs do not, and the end of the pipe shows that all its writers are done.
class ResultDraft {
 public:
  /// `named`: the program writes to path(), and not to its standard output.
  ResultDraft(ResultFile& result, bool named);
  ResultDraft(const ResultDraft&) = delete;
  ResultDraft& operator=(const ResultDraft&) = delete;
  ~ResultDraft();

  /// Alone in its folder. It ends as the name that the user gave, because many programs choose a
  /// format by the extension.
  const std::filesystem::path& path() const { return path_; }
  /// A place for a file that goes with the draft.
  std::filesystem::path beside(const char* name) const { return folder_ / name; }
  /// An absolute path to one of the draft's files that has only plain characters, so that a shell
  /// which gets it within a script takes it as one word.
  std::string plain_path(const std::filesystem::path& file) const;
  /// The program's standard output, to be closed once the program has it.
  Descriptor take_output() { return std::move(pipe_.writer); }
  /// What to wait on for more output, or −1.
  int source() const { return pipe_.reader.number(); }
  /// Moves what has come through the pipe to the file. After a failed write it drops it.
  void collect();
  bool has_failed() const { return error_ != 0; }
  /// Throws OutputError, with the cause, if it has.
  void require_written() const;
  /// Whether it is certain that no more can come.
  bool is_closed() const { return !named_ && !pipe_.reader.is_open(); }
  std::uintmax_t size() const;

  /// Ends the writing, and gives the result as a file that none of the program's processes can
  /// reach. Throws OutputError if it is missing or blank, or was not written whole.
  std::filesystem::path seal();

 private:
  std::filesystem::path own_copy(const std::filesystem::path& file);
  void seal_folder();

  const ResultFile& result_;
  bool named_;
  std::filesystem::path folder_;
  std::filesystem::path path_;
  /// Reaches the folder if its own path is not plain.
  Descriptor shortcut_;
  Pipe pipe_;
  Descriptor file_;
  int error_ = 0;
};

}  // namespace consched
