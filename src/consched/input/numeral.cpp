#include "consched/input/numeral.hpp"

#include <cstdint>
#include <numeric>
#include <string>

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

/// The common case, without GMP's conversion from text.
std::optional<Rational> read_short_decimal(std::string_view text, char mark) {
  if (text.size() > 19) {
    return std::nullopt;
  }
  std::uint64_t digits = 0;
  std::uint64_t scale = 1;
  const std::string_view whole = take_while(text, is_digit);
  take(text, {&mark, 1});
  const std::string_view decimals = take_while(text, is_digit);
  if (whole.empty() || !text.empty()) {
    return std::nullopt;
  }
  for (const char digit : whole) {
    digits = 10 * digits + static_cast<unsigned>(digit - '0');
  }
  for (const char digit : decimals) {
    digits = 10 * digits + static_cast<unsigned>(digit - '0');
    scale *= 10;
  }
  const std::uint64_t shared = std::gcd(digits, scale);
  std::optional<Rational> value(std::in_place);
  mpq_set_ui(value->raw(), digits / shared, scale / shared);
  return value;
}

}  // namespace

std::optional<Rational> read_numeral(std::string_view text, DecimalMark mark) {
  if (auto value = read_short_decimal(text, symbol_of(mark))) {
    return value;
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
  return try_parse_rational(plain);
}

}  // namespace consched::input
