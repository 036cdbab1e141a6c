#pragma once

#include <cstddef>
#include <vector>

#include "consched/input/cell.hpp"
#include "consched/input/dialect.hpp"
#include "consched/input/source.hpp"

namespace consched::input {

/// The shape of a table is worked out from this many rows.
constexpr std::size_t sample_rows = 250;

struct SampleRow : Row {
  std::vector<CellKind> kinds;

  explicit SampleRow(Row row);
  bool has_value() const;
};

/// The first rows of a table as one dialect splits them. Blank rows are left out.
struct Sample {
  Dialect dialect;
  std::vector<SampleRow> rows;
  /// The last comment above each of the first rows: it may name the columns.
  std::vector<SampleRow> comments;
  /// The usual number of cells, or 0 if the dialect finds no table.
  std::size_t width = 0;
  /// Some row of that width has a time or a timestamp.
  bool has_values = false;
  /// The rows of that width from the first with a value on, and whether those are all of them.
  std::size_t body = 0;
  bool uniform = false;
  /// The row above those has the same width.
  bool headed = false;

  std::size_t score() const { return body + (headed ? 1 : 0); }
};

/// The part of a region that holds its first rows.
Region sample_region(const Region& region, bool comments);

Sample take_sample(const Region& head, const Dialect& dialect);

}  // namespace consched::input
