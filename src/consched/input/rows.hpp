#pragma once

#include <memory>
#include <string_view>

#include "consched/input/cell.hpp"
#include "consched/input/dialect.hpp"
#include "consched/input/lines.hpp"

namespace consched::input {

/// Whether a line only draws: a rule such as "----+----", or a Markdown code fence.
bool is_decoration(std::string_view line);

/// Turns lines into rows.
class RowSplitter {
 public:
  enum class Outcome {
    row,
    /// The line is blank or only draws.
    nothing,
    /// A quoted field goes on in the next line.
    open_quote,
    /// A word lies across the border of two fixed columns.
    misaligned,
  };

  explicit RowSplitter(Dialect dialect);
  RowSplitter(const RowSplitter&) = delete;
  RowSplitter& operator=(const RowSplitter&) = delete;
  ~RowSplitter();

  /// Reads one line alone.
  Outcome split(const Line& line, Row& row);

  /// Reads the next row or comment, however many lines it takes. Returns false at the end. Throws
  /// InputError for a quote that is not closed properly and for a misaligned word.
  bool next(LineReader& lines, Row& row);

 private:
  class Csv;

  void finish_quoted_row(std::string_view first_line, LineReader& lines, Row& row);
  void tidy(Row& row) const;

  Dialect dialect_;
  std::unique_ptr<Csv> csv_;
};

}  // namespace consched::input
