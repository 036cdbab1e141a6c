#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "consched/input/bytes/lines.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/dialect.hpp"

namespace consched::input {

/// Whether a line only draws: a rule such as "----+----", or a Markdown code fence.
bool is_decoration(std::string_view line);

/// Turns the lines of a Window into rows.
class RowSplitter {
 public:
  enum class Outcome {
    /// The line is blank or only draws.
    nothing,
    other_record,
    /// Its cells are those of what follows the mark.
    comment,
    row,
    /// A word lies across the border of two fixed columns.
    misaligned,
    /// A quoted field does not end where a field does; or the lines run out; or it is too long.
    stray_quote,
    open_quote,
    long_quote,
  };

  RowSplitter(const Dialect& dialect, Window& window);

  /// A quoted field may go on in the lines `below`, if there are any.
  Outcome split(std::string_view line, LineCursor* below) {
    const bool usual = plain_ && !line.empty() && starts_plainly(line[0]);
    return usual ? split_fields(line, below) : split_any(line, below);
  }

  /// Whether a line that starts plainly is a row, with a field between each two delimiters.
  bool is_plain() const { return plain_; }
  static bool starts_plainly(char first) { return is_digit(first) || is_letter(first); }

  std::size_t size() const { return size_; }
  /// Without the blanks and the quotes around it.
  [[gnu::always_inline]] std::string_view cell(std::size_t index) const {
    return cell_in(fields_[index]);
  }
  [[gnu::always_inline]] std::string_view cell_in(std::string_view field) const {
    return field.empty() || (field.front() > '\'' && field.back() > ' ') ? field : unwrapped(field);
  }
  /// Of a row with too many, only enough to show that.
  std::vector<std::string> cells() const;

 private:
  Outcome split_any(std::string_view line, LineCursor* below);
  Outcome split_fields(std::string_view line, LineCursor* below);
  const char* split_unquoted(const char*& field, const char* at, const char* end);
  Outcome pass_quoted(const char*& at, const char*& end, LineCursor* below) const;
  std::string_view unwrapped(std::string_view field) const;

  const Dialect& dialect_;
  Window& window_;
  char delimiter_;
  bool plain_;
  /// It may be longer than the row.
  std::vector<std::string_view> fields_;
  std::size_t size_ = 0;
};

}  // namespace consched::input
