#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "consched/input/options.hpp"

namespace consched::input {

struct Row {
  /// Where it starts.
  std::size_t line = 0;
  std::size_t offset = 0;
  /// Its place in a JSON array, from 1; 0 in a text table.
  std::size_t item = 0;
  std::vector<std::string> cells;
  /// The line starts with '#', and `cells` holds what follows.
  bool comment = false;
  /// A blank line or a comment lies just above.
  bool after_gap = false;

  /// "line 7", or "line 1, item 7".
  std::string place() const;
  /// The number of cells that are not empty.
  std::size_t filled() const;
};

/// Whether a plain cell is NA, NaN, null or another mark of a missing value.
bool is_na(std::string_view cell);

enum class CellKind { empty, na, time, timestamp, text };

/// What a cell could be, under either decimal mark. It never throws: a number past the limits is
/// still a time.
CellKind kind_of(std::string_view cell);

constexpr bool is_value(CellKind kind) {
  return kind == CellKind::time || kind == CellKind::timestamp;
}

/// Whether a cell is a time only if `mark` is the decimal mark, as "2,5" is for the comma.
bool needs_mark(std::string_view cell, DecimalMark mark);

}  // namespace consched::input
