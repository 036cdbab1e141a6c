#include "consched/input/values/cell.hpp"

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/values/numeral.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/input/values/timestamp.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

bool could_be_time(std::string_view plain, DecimalMark mark) {
  if (is_letter(plain.front()) && !contains("Pp", plain.front())) {
    return false;
  }
  take_censor_mark(plain);
  try {
    return read_time(plain, mark).has_value();
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

bool take_censor_mark(std::string_view& cell) {
  const bool marked = cell.size() > 1 && cell.back() == '+';
  cell = marked ? trimmed(cell.substr(0, cell.size() - 1)) : cell;
  return marked;
}

bool take_percent(std::string_view& cell) {
  const std::size_t sign = cell.ends_with('%') ? 1 : (cell.ends_with("\uff05") ? 3 : 0);
  cell = sign > 0 ? trimmed(cell.substr(0, cell.size() - sign)) : cell;
  return sign > 0;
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
  if (could_be_time(plain, DecimalMark::point) ||
      (has_mark && could_be_time(plain, DecimalMark::comma))) {
    return CellKind::time;
  }
  return read_timestamp(plain) ? CellKind::timestamp : CellKind::text;
}

bool needs_mark(std::string_view cell, DecimalMark mark) {
  const std::string plain = plain_cell(cell);
  return contains(plain, symbol_of(mark)) && could_be_time(plain, mark) &&
         !could_be_time(plain, other_mark(mark));
}

}  // namespace consched::input
