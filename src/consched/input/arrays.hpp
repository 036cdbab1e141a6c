// Advice from a program's own arrays, read by the rules for the rows of a file.
#pragma once

#include <cstdint>
#include <span>
#include <variant>

#include "consched/input/load.hpp"

namespace consched {

/// A float stands for its shortest decimal, and a text for a number or a duration. NaN, the least
/// integer and the empty text stand for no value.
using Cells = std::variant<std::span<const double>, std::span<const float>,
                           std::span<const std::int64_t>, std::span<const std::string>>;

struct Arrays {
  Cells times;
  std::optional<Cells> weights;
  /// 1 for an interruption, and 0 for a censored time.
  std::optional<Cells> events;
  /// What a bare 1 stands for, such as "ms".
  std::string unit;
};

/// Rows whose time is missing or 0, or whose weight is 0, are skipped and counted. Throws
/// InputError, which names the index of a bad row.
LoadedAdvice read_arrays(const Arrays& arrays);

/// Of a finite value's size. It is the shortest decimal that rounds to it.
Decimal shortest_decimal(double value);

}  // namespace consched
