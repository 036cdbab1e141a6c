#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "consched/input/options.hpp"
#include "consched/input/rows/columns/table.hpp"
#include "consched/input/rows/filter.hpp"
#include "consched/input/rows/job_steps.hpp"

namespace consched::input {

/// The columns to read, and what for.
struct ChosenColumns {
  /// The index in the table of each cell of a row in a batch.
  std::vector<std::size_t> indices;
  /// The times, or with `start` the later timestamps.
  Column time;
  std::optional<Column> start;
  std::optional<Column> weight;
  /// Applied if the options name it. Otherwise it was found, and must not change.
  std::optional<Column> unit;
  std::vector<Filter> where;
  std::vector<Filter> events;
  std::optional<JobSteps> steps;
  /// Rows that are labelled as totals are to be asked about or left out.
  bool watches_totals = false;
  std::vector<std::string> warnings;
  /// One more, in case all times turn out to be the same.
  std::string if_constant;

  /// Adds a column to those that are read.
  Column include(std::size_t index);
};

/// Throws InputError, with a list of the columns, for an unknown one and where it is open which
/// holds the times.
ChosenColumns choose_columns(const TableHead& head, const ReadOptions& options);

// Its steps judge by the first rows. In doubt they add a warning to `chosen`, or throw.

/// The column that holds the times, among those that `chosen` has no other use for.
std::size_t find_time_column(const TableHead& head, const ReadOptions& options,
                             ChosenColumns& chosen);

/// Whether the column of the times, or of the start, seems to hold something else.
void doubt_column(const TableHead& head, const ReadOptions& options, ChosenColumns& chosen);

/// Whether another column shows that the rows are not each a whole lifetime.
void doubt_rows(const TableHead& head, const ReadOptions& options, ChosenColumns& chosen);

/// The shortest name of a column that a shell passes on as it stands, or else its number.
std::string as_argument(const TableHead& head, std::size_t column);

/// The columns that the options give by name and not by number.
std::vector<std::string> requested_names(const ReadOptions& options);

/// The names that match best: exactly; else despite case and stray spaces; else despite spaces,
/// hyphens and underscores; else as the end of a dotted path.
std::vector<std::size_t> matching_columns(const std::vector<std::string>& names,
                                          const std::string& wanted);

}  // namespace consched::input
