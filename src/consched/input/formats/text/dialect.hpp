#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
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
  /// A line of names that has cuts of its own.
  std::string heading;
  std::vector<std::size_t> heading_cuts;
  /// Unless 0, the cell of this number takes the rest of the line.
  std::size_t last_cell = 0;

  bool aligned() const { return kind != Kind::single && kind != Kind::delimited; }
  bool is_record(std::string_view line) const {
    return line.substr(std::min(record_at, line.size())).starts_with(record);
  }
};

/// Finds the cells of a line of aligned columns. Returns false if a word lies across a cut.
bool split_aligned(std::string_view line, const Dialect& dialect,
                   std::vector<std::string_view>& cells);

/// Hands over the key and the value of each word such as "user=ann". Returns whether all are so.
bool for_each_pair(std::string_view line,
                   const std::function<void(std::string_view, std::string_view)>& take_pair);

/// Cuts at the positions that are blank in every line below the first, and finds each column's name
/// in the first, even if that is out of line with them.
Dialect fixed_columns(const std::vector<std::string>& lines);

}  // namespace consched::input
