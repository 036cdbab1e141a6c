#include "consched/input/cell.hpp"

#include <fmt/core.h>

#include "consched/input/cursor.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/numeral.hpp"
#include "consched/input/timestamp.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

bool is_plain_decimal(std::string_view text) {
  const bool digits = !take_while(text, is_digit).empty();
  take(text, ".");
  return digits && std::ranges::all_of(text, is_digit);
}

bool could_be_time(std::string_view plain, DecimalMark mark) {
  if (is_letter(plain.front()) && !contains("Pp", plain.front())) {
    return false;
  }
  try {
    return read_time(plain, mark).has_value();
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

std::string Row::place() const {
  return item == 0 ? fmt::format("line {}", line) : fmt::format("line {}, item {}", line, item);
}

std::size_t Row::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, std::string_view()));
}

bool is_na(std::string_view cell) {
  return !cell.empty() && cell.size() <= 9 && !is_digit(cell.front()) &&
         is_one_of(lower_case(cell),
                   "na nan n/a null none nat <na> #n/a n.a. -nan nil \\n - -- \u2013 \u2014 . ? "
                   "unknown missing undefined (null)");
}

CellKind kind_of(std::string_view cell) {
  const std::string plain = plain_cell(cell);
  if (plain.empty()) {
    return CellKind::empty;
  }
  if (std::ranges::none_of(plain, is_digit)) {
    return is_na(plain) ? CellKind::na : CellKind::text;
  }
  const bool has_mark = contains(plain, '.') || contains(plain, ',');
  if (is_plain_decimal(plain) || could_be_time(plain, DecimalMark::point) ||
      (has_mark && could_be_time(plain, DecimalMark::comma))) {
    return CellKind::time;
  }
  return read_timestamp(plain, std::nullopt) ? CellKind::timestamp : CellKind::text;
}

bool needs_mark(std::string_view cell, DecimalMark mark) {
  const std::string plain = plain_cell(cell);
  return contains(plain, symbol_of(mark)) && could_be_time(plain, mark) &&
         !could_be_time(plain, other_mark(mark));
}

}  // namespace consched::input
