#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "consched/input/source.hpp"

namespace consched::input {

struct Line {
  /// Without its end. It lasts until the reader's next line.
  std::string_view text;
  std::size_t number = 0;
  std::size_t offset = 0;
};

/// Lines that end in LF, CRLF or CR. Throws InputError past most_line_bytes.
class LineReader {
 public:
  explicit LineReader(const Region& region) : rest_(region) {}

  std::optional<Line> next();
  /// What has not been read yet.
  const Region& rest() const { return rest_; }

 private:
  Region rest_;
  std::string buffer_;
  /// Where rest_ begins in buffer_.
  std::size_t start_ = 0;
};

/// Counts line feeds, and stops soon after there are more than `enough`.
std::size_t count_lines(const Region& region, std::size_t enough);

}  // namespace consched::input
