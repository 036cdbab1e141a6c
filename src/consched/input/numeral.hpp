#pragma once

#include <optional>
#include <string_view>

#include "consched/input/options.hpp"

namespace consched::input {

/// Reads a number that has `mark` before its decimals and may have its thousands set off by the
/// other mark, a space, an apostrophe or an underscore. Returns nothing for text of another shape;
/// throws InputError past the limits of try_parse_rational.
std::optional<Rational> read_numeral(std::string_view text, DecimalMark mark);

constexpr char symbol_of(DecimalMark mark) { return mark == DecimalMark::point ? '.' : ','; }

constexpr DecimalMark other_mark(DecimalMark mark) {
  return mark == DecimalMark::point ? DecimalMark::comma : DecimalMark::point;
}

}  // namespace consched::input
