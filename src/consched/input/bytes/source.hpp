#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace consched::input {

/// Bytes that can be read at any offset, by several threads at once. A regular file stays on disk;
/// anything else is held in memory.
class Source {
 public:
  explicit Source(std::string_view bytes = {});
  /// "-" is standard input.
  static Source open(const std::string& path);

  /// Adds to bytes that are held in memory, up to most_held_bytes.
  void append(std::string_view bytes);
  /// Throws the InputError for that limit, if so many bytes are past it.
  static void require_room(std::size_t bytes);

  std::size_t size() const { return size_; }
  /// Fills `target`, which must not reach past the end.
  void read(std::size_t offset, std::span<char> target) const;
  /// At most `length` bytes.
  std::string slice(std::size_t offset, std::size_t length) const;

 private:
  struct File;

  std::shared_ptr<const File> file_;
  std::vector<std::string> pieces_;
  std::size_t size_ = 0;
  bool unbroken_ = true;
};

/// A part of a source that starts at the beginning of a line.
struct Region {
  const Source* source = nullptr;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t first_line = 1;

  std::size_t size() const { return end - begin; }
  Region from(std::size_t offset, std::size_t line) const { return {source, offset, end, line}; }
};

}  // namespace consched::input
