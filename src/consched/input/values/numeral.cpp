#include "consched/input/values/numeral.hpp"

#include <cstdint>
#include <string>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

/// Appends the digits of the groups that follow the first: threes, or twos and then a three as in
/// the Indian 12,34,567.
bool take_groups(std::string_view& text, std::size_t first_size, std::string& digits) {
  const char separator = text.front();
  std::size_t size = 0;
  std::size_t inner_size = 0;
  while (take(text, {&separator, 1})) {
    if (inner_size != 0 && size != inner_size) {
      return false;
    }
    inner_size = size;
    const std::string_view group = take_while(text, is_digit);
    size = group.size();
    if (size != 3 && (size != 2 || separator != ',')) {
      return false;
    }
    digits += group;
  }
  return size == 3 && first_size <= (inner_size == 2 ? 2 : 3);
}

/// Moves leading digits into `value`. Zeros that do not fit are counted in `dropped`; another digit
/// that does not fit stays in the text. Returns how many were taken.
int take_into(std::string_view& text, std::uint64_t& value, int& dropped) {
  constexpr std::uint64_t room = 1'000'000'000'000'000'000;
  int count = 0;
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1), ++count) {
    if (value < room) {
      value = 10 * value + static_cast<unsigned>(text.front() - '0');
    } else if (text.front() == '0') {
      ++dropped;
    } else {
      break;
    }
  }
  return count;
}

bool take_minus(std::string_view& text) { return !take(text, "+") && take(text, "-"); }

/// A number without groups, if it fits machine words.
std::optional<Amount> read_short_decimal(std::string_view text, char mark) {
  if (text.size() > 100) {
    return std::nullopt;
  }
  const bool negative = take_minus(text);
  Decimal number;
  const int whole = take_into(text, number.digits, number.exponent);
  const int decimals = take(text, {&mark, 1}) ? take_into(text, number.digits, number.exponent) : 0;
  number.exponent -= decimals;
  if (take_any_case(text, "e")) {
    const int sign = take_minus(text) ? -1 : 1;
    if (text.size() > 3 || !all_digits(text)) {
      return std::nullopt;
    }
    number.exponent +=
        sign * static_cast<int>(whole_number(std::exchange(text, {})).decimal().digits);
  }
  if (whole + decimals == 0 || !text.empty()) {
    return std::nullopt;
  }
  return negative ? -Amount(number) : number;
}

}  // namespace

Amount long_number(std::string_view digits, bool after_point) {
  return Amount(parse_rational((after_point ? "." : "") + std::string(digits)));
}

std::optional<Amount> read_numeral(std::string_view text, DecimalMark mark) {
  if (auto value = read_short_decimal(text, symbol_of(mark))) {
    return value;
  }
  if (text.empty() || !(is_digit(text.back()) || text.back() == symbol_of(mark)) ||
      is_letter(text.front()) || contains(text, ':')) {
    return std::nullopt;
  }
  const char other = symbol_of(other_mark(mark));
  std::string plain;
  if (text.starts_with('-') || text.starts_with('+')) {
    plain += text.front();
    text.remove_prefix(1);
  }
  const std::string_view first = take_while(text, is_digit);
  plain += first;
  if (!text.empty() && (text.front() == other || contains(" '_", text.front()))) {
    if (first.empty() || first.front() == '0' || !take_groups(text, first.size(), plain) ||
        text.find_first_of("eE/") != std::string_view::npos) {
      return std::nullopt;
    }
  }
  if (contains(text, other)) {
    return std::nullopt;
  }
  plain += text;
  std::ranges::replace(plain, ',', '.');
  if (auto value = read_short_decimal(plain, '.')) {
    return value;
  }
  auto value = try_parse_rational(plain);
  return value ? std::optional(Amount(std::move(*value))) : std::nullopt;
}

}  // namespace consched::input
