#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "consched/input/rows/batch.hpp"
#include "consched/input/values/cell.hpp"

namespace consched::input {

/// The shape of a table is worked out from this many rows.
constexpr std::size_t sample_rows = 250;

/// One of the first rows, with all its cells.
struct SampleRow {
  std::vector<std::string> cells;
  std::vector<CellKind> kinds;
  Place place;
  /// In a text table: where it begins and ends, its lines, and whether a blank line or a comment is
  /// just above.
  std::size_t offset = 0;
  std::size_t end = 0;
  std::size_t lines = 1;
  bool after_gap = false;
  /// It could not be split, and its one cell is its first line.
  bool faulty = false;

  SampleRow(std::vector<std::string> texts, Place where);

  /// Empty past the row's end.
  std::string_view cell(std::size_t i) const {
    return i < cells.size() ? cells[i] : std::string_view();
  }
  CellKind kind(std::size_t i) const { return i < kinds.size() ? kinds[i] : CellKind::empty; }
  /// Roughly the time in a cell. It serves to choose, and never becomes part of the advice.
  std::optional<double> number(std::size_t column) const;
  /// The number of cells that are not empty.
  std::size_t filled() const {
    return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, std::string_view()));
  }
  bool has_value() const { return std::ranges::any_of(kinds, is_value); }
};

struct ColumnCounts {
  std::size_t times = 0;
  std::size_t timestamps = 0;
  std::size_t texts = 0;

  std::size_t all() const { return times + timestamps + texts; }
  /// Whether `count` cells are enough to mark the column, whatever is damaged in it.
  bool mostly(std::size_t count) const { return count > 0 && 3 * count >= all(); }
};

ColumnCounts count_kinds(std::span<const SampleRow> rows, std::size_t column);

/// What a format knows of its table before the rows are read.
struct TableHead {
  /// One for each column; empty where a column has no name.
  std::vector<std::string> names;
  /// A row such as "s,MB" below the names.
  std::optional<SampleRow> units;
  /// The first rows of data.
  std::vector<SampleRow> rows;
  std::vector<std::string> warnings;
  /// Closing rows such as "Total,1234", which the source leaves out.
  std::size_t summaries = 0;
  /// Its delimiter is the one that goes with decimal commas.
  bool semicolons = false;
  /// Its columns have a fixed width, and a final '+' marks a cell that was cut short.
  bool cuts_cells = false;
  /// Columns whose cells are lists of values. The sample shows the first of each.
  std::vector<std::size_t> lists;
  /// From here on, the columns are members of the records in such lists.
  std::size_t first_inner = SIZE_MAX;
  /// Columns of one value beside longer ones: the notes of a document.
  std::vector<std::size_t> notes;
  /// What the format defines: its mark for a missing value, its column of times, and the column
  /// whose values 2, 3 and 4 mark the pieces of a job that also has a row as a whole.
  std::vector<std::string> missing;
  std::optional<std::size_t> usual_column;
  std::optional<std::size_t> piece_column;

  /// "column 4 ('run_time')".
  std::string label(std::size_t column) const;
  /// Its name, or else its number.
  std::string name(std::size_t column) const;
  /// These columns, or else all: each by its number, and its name or else its first value.
  std::string listing(std::vector<std::size_t> columns = {}) const;
};

/// Whether most of its first cells are written as durations, with a unit or as clock times.
bool holds_durations(const TableHead& head, std::size_t column);

}  // namespace consched::input
