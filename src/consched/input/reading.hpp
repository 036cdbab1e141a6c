#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace consched {

/// What was read, for the user to check.
struct Reading {
  /// The path, "standard input", or the expression.
  std::string source;
  /// As in "column 4 ('run_time')" or "column 2 to column 3". Empty for an expression.
  std::string column;
  /// As in "run_time", "4" or "began to ended".
  std::string column_name;
  /// Rows that gave a time. For an expression, the times that points(...) lists.
  std::size_t used = 0;
  /// Those of them whose time is only a lower bound.
  std::size_t censored = 0;
  /// Rows that gave none; `reasons` splits the count by cause, such as "zero", "empty" and "NA".
  std::size_t skipped = 0;
  std::map<std::string, std::size_t> reasons;
  /// Rows that a filter left out. They do not count as skipped.
  std::size_t excluded = 0;
  /// The times are known to be seconds. Otherwise they are in whatever unit the source has.
  bool in_seconds = false;
  std::vector<std::string> warnings;

  friend bool operator==(const Reading& a, const Reading& b) = default;
};

/// As in "4024 rows used, 261 skipped (261 zero), 12 excluded by --where".
std::string row_counts(const Reading& reading);

}  // namespace consched
