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

  /// Adds a column to those that are read.
  Column include(std::size_t index);
};

/// Throws InputError, with a list of the columns, for an unknown one and where it is open which
/// holds the times.
ChosenColumns choose_columns(const TableHead& head, const ReadOptions& options);

/// The columns that the options give by name and not by number.
std::vector<std::string> requested_names(const ReadOptions& options);

/// The names that match best: exactly; else despite case and stray spaces; else despite spaces,
/// hyphens and underscores; else as the end of a dotted path.
std::vector<std::size_t> matching_columns(const std::vector<std::string>& names,
                                          const std::string& wanted);

}  // namespace consched::input
