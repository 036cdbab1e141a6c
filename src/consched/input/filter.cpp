#include "consched/input/filter.hpp"

#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

/// Only short decimals count: an identifier such as 12e345 is not compared as a number.
std::optional<Rational> short_decimal(std::string_view cell) {
  std::string text = plain_cell(cell);
  const std::size_t exponent = text.find_first_of("eE");
  if (text.size() > 40 || contains(text, '/') ||
      (exponent != std::string::npos &&
       (text.size() - exponent > 4 || text.find_first_of("+-", exponent) != exponent + 1))) {
    return std::nullopt;
  }
  if (const std::size_t comma = text.find(','); comma != std::string::npos) {
    if (text.size() - comma == 4) {
      return std::nullopt;
    }
    text[comma] = '.';
  }
  return try_parse_rational(text);
}

}  // namespace

void Filter::allow(std::string_view value) {
  values_.push_back({std::string(trimmed(value)), folded(value), short_decimal(value)});
}

bool Filter::matches_exactly(std::string_view cell) const {
  return std::ranges::find(values_, cell, &Value::text) != values_.end();
}

Filter::Match Filter::match(std::string_view cell) const {
  if (matches_exactly(cell)) {
    return Match::exact;
  }
  const bool loose = std::ranges::any_of(values_, [&](const Value& value) {
    return folds_to(cell, value.folded) || (value.number && short_decimal(cell) == value.number);
  });
  return loose ? Match::loose : Match::none;
}

}  // namespace consched::input
