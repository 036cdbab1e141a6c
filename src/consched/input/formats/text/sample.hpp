#pragma once

#include <cstddef>
#include <vector>

#include "consched/input/bytes/source.hpp"
#include "consched/input/formats/text/dialect.hpp"
#include "consched/input/rows/columns/table.hpp"

namespace consched::input {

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
  /// How many of its names speak of time and stand above a value.
  std::size_t agreeing = 0;
  /// It had no name for a first column of row names, as R writes it, and was given an empty one.
  /// Unless quotes or a count from 1 show that, it is a guess.
  enum class RowNames { none, guessed, shown } row_names = RowNames::none;

  std::size_t score() const { return body + (headed ? 1 : 0); }
};

/// The part of a region that holds its first rows.
Region sample_region(const Region& region, const Dialect& dialect);

Sample take_sample(const Region& head, const Dialect& dialect);

}  // namespace consched::input
