#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace consched::input {

/// How a line falls into cells.
struct Dialect {
  enum class Kind {
    /// The line is one cell.
    single,
    delimited,
    /// At blanks. A number keeps the unit that follows it.
    words,
    /// The same, but a date keeps its time of day, and a duration all its parts.
    phrases,
    /// At a tab or at two blanks.
    gaps,
    /// At the positions in `cuts`.
    fixed,
    /// Into the values of `keys`, from words such as "user=ann".
    pairs,
  };
  Kind kind = Kind::single;
  char delimiter = ' ';
  /// In characters: where each cell but the first begins.
  std::vector<std::size_t> cuts;
  /// Rows start with the delimiter, as in Markdown.
  bool framed = false;
  /// What starts a comment, and what encloses a field. A line feed stands for nothing.
  char comment = '#';
  char quote = '"';
  std::vector<std::string> keys;
  /// Unless 0, every row is cut or filled up to this many cells.
  std::size_t cells = 0;
  /// In a log with several kinds of record, rows are the lines that have this text at this place.
  std::string record;
  std::size_t record_at = 0;

  bool aligned() const { return kind != Kind::single && kind != Kind::delimited; }
  bool is_record(std::string_view line) const {
    return line.substr(std::min(record_at, line.size())).starts_with(record);
  }
};

}  // namespace consched::input
