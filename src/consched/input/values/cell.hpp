#pragma once

#include <string_view>

#include "consched/input/options.hpp"

namespace consched::input {

/// Whether a plain cell is NA, NaN, null or another mark of a missing value.
bool is_na(std::string_view cell);

/// Removes the mark of a censored time, as in "12+".
bool take_censor_mark(std::string_view& cell);

bool take_percent(std::string_view& cell);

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
