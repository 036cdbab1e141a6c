#pragma once

#include <cstddef>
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
  };
  Kind kind = Kind::single;
  char delimiter = ' ';
  /// In characters: where each cell but the first begins.
  std::vector<std::size_t> cuts;
  /// Rows start with the delimiter, as in Markdown.
  bool framed = false;
  /// A '#' starts a comment.
  bool comments = true;

  bool aligned() const { return kind != Kind::single && kind != Kind::delimited; }
};

}  // namespace consched::input
