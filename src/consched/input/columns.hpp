#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "consched/input/filter.hpp"
#include "consched/input/options.hpp"
#include "consched/input/sample.hpp"

namespace consched::input {

/// What is known of a table, in text or in JSON, before it is read.
struct TableHead {
  /// One for each column; empty where a column has no name.
  std::vector<std::string> names;
  /// The first rows of data.
  std::vector<SampleRow> rows;
  /// Its delimiter is the one that goes with decimal commas.
  bool semicolons = false;
  /// Counts rows without reading them, which is far quicker, so that a hopeless file is refused at
  /// once. It may say no in doubt.
  std::function<bool(std::size_t limit)> has_more_rows_than = [](std::size_t) { return false; };

  /// "column 4 ('run_time')".
  std::string label(std::size_t column) const;
};

/// The columns to read, from 0.
struct Selection {
  /// The times, or with `start` the later timestamps.
  std::size_t time = 0;
  std::optional<std::size_t> start;
  std::optional<std::size_t> weight;
  /// Applied if the options name it. Otherwise it was found, and must not change.
  std::optional<std::size_t> unit;
  std::vector<Filter> filters;

  std::vector<std::size_t> columns() const;
};

/// Throws InputError, with a list of the columns, for an unknown one and where several could hold
/// the times.
Selection select_columns(const TableHead& head, const ReadOptions& options);

/// The columns that the options give by name and not by number.
std::vector<std::string> requested_names(const ReadOptions& options);

/// The names that match best: exactly; else despite case and stray spaces; else despite spaces,
/// hyphens and underscores; else as the end of a dotted path.
std::vector<std::size_t> matching_columns(const std::vector<std::string>& names,
                                          const std::string& wanted);

struct ColumnCounts {
  std::size_t times = 0;
  std::size_t timestamps = 0;
  std::size_t texts = 0;

  /// Whether `count` cells are enough to mark the column, whatever is damaged in it.
  bool mostly(std::size_t count) const {
    return count > 0 && 3 * count >= times + timestamps + texts;
  }
};

ColumnCounts count_kinds(std::span<const SampleRow> rows, std::size_t column);

}  // namespace consched::input
