#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "consched/number/rational.hpp"
#include "consched/support/option.hpp"

namespace consched {

enum class DecimalMark { point, comma };
/// What a two-part clock time such as 12:30 means.
enum class ClockParts { hours_minutes, minutes_seconds };
/// What a date such as 01/02/2024 means.
enum class DateOrder { day_first, month_first };

/// What becomes of rows that are labelled as totals.
enum class Totals { skip, keep };

/// The rows that hold `value` in `column`, or those that do not.
struct RowFilter {
  std::string column;
  std::string value;
  bool negated = false;
};

/// How to read a file. Columns are given by name or by number, from 1. What is left empty is
/// worked out from the file; where the file leaves it open, the error names the matching flag.
struct ReadOptions {
  std::string column;
  std::string weights;
  /// Instead of `column`: each time is the span between two timestamps.
  std::string start;
  std::string end;
  /// In each column that has any, a row must hold one of the values, and none of those negated.
  std::vector<RowFilter> where;
  /// The rows that pass these ended in an interruption, and the others are censored.
  std::vector<RowFilter> events;
  /// No column marks censored rows, whatever one looks like.
  bool uncensored = false;
  /// Values that stand for "no time", beside NA and its like.
  std::vector<std::string> missing;
  /// Read the steps, pieces and episodes of a job as lifetimes of their own.
  bool keep_steps = false;
  /// A workbook's sheet, by name or by number.
  std::string sheet;
  /// The seconds that a bare 1 stands for.
  std::optional<Rational> unit;
  /// Instead of `unit`: the column that names each row's unit.
  std::string unit_column;
  std::optional<Totals> totals;
  std::optional<DecimalMark> decimal;
  std::optional<ClockParts> clock;
  std::optional<DateOrder> dates;
  /// A space stands for aligned columns.
  std::optional<char> delimiter;
  /// A name that iconv knows.
  std::string encoding;
  std::size_t skip_lines = 0;

  static Options declared();
  /// Takes one of the command's flags, such as "--decimal" with "comma". Throws InputError.
  void set(const std::string& flag, const std::string& value);
};

}  // namespace consched
