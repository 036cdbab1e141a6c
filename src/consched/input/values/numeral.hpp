#pragma once

#include <optional>
#include <string_view>

#include "consched/input/options.hpp"
#include "consched/input/values/amount.hpp"

namespace consched::input {

/// Reads a number that has `mark` before its decimals and may have its thousands set off by the
/// other mark, a space, an apostrophe or an underscore. Returns nothing for text of another shape;
/// throws InputError past the limits of try_parse_rational.
std::optional<Amount> read_numeral(std::string_view text, DecimalMark mark);

Amount long_number(std::string_view digits, bool after_point);

/// The value of digits that stand before a point, or after it.
inline Amount digits_value(std::string_view digits, bool after_point) {
  if (digits.size() > 19) {
    return long_number(digits, after_point);
  }
  Decimal number{0, after_point ? -static_cast<int>(digits.size()) : 0};
  for (const char digit : digits) {
    number.digits = 10 * number.digits + static_cast<unsigned>(digit - '0');
  }
  return number;
}

inline Amount whole_number(std::string_view digits) { return digits_value(digits, false); }
inline Amount decimal_places(std::string_view digits) { return digits_value(digits, true); }

constexpr char symbol_of(DecimalMark mark) { return mark == DecimalMark::point ? '.' : ','; }

constexpr DecimalMark other_mark(DecimalMark mark) {
  return mark == DecimalMark::point ? DecimalMark::comma : DecimalMark::point;
}

}  // namespace consched::input
