#pragma once

#include <cstddef>
#include <string_view>

#include "consched/advice/advice.hpp"

namespace consched {

/// Reads an expression such as "mix(0.3:normal(100,5), 0.7:points(90s, 2m))". Throws InputError.
Advice parse_advice(std::string_view text);

namespace input {

struct Expression {
  Advice advice;
  /// The times that points(...) lists.
  std::size_t points = 0;
  /// Some time had a unit.
  bool in_seconds = false;
  /// Of the listed times, those that are censored, as in "12+".
  std::size_t censored = 0;
};

Expression parse_expression(std::string_view text);

/// Whether the text starts with the name of a distribution and an opening parenthesis.
bool starts_like_expression(std::string_view text);

}  // namespace input
}  // namespace consched
