#include "consched/number/parse.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "consched/support/error.hpp"

namespace consched {
namespace {

bool take_one_of(std::string_view& text, std::string_view choices) {
  if (text.empty() || choices.find(text.front()) == std::string_view::npos) {
    return false;
  }
  text.remove_prefix(1);
  return true;
}

bool take_minus(std::string_view& text) {
  const bool negative = text.starts_with('-');
  take_one_of(text, "+-");
  return negative;
}

std::string_view take_digits(std::string_view& text) {
  const auto* end = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; });
  const std::string_view digits(text.begin(), end);
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<Rational> read_decimal(const std::string_view whole_text) {
  std::string_view text = whole_text;
  const bool negative = take_minus(text);
  const std::string_view integer_part = take_digits(text);
  const std::string_view decimals = take_one_of(text, ".") ? take_digits(text) : "";
  long exponent = 0;
  if (take_one_of(text, "eE")) {
    const bool downward = take_minus(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) {
      return std::nullopt;
    }
    for (const char digit : digits) {
      exponent = std::min(10 * exponent + (digit - '0'), largest_decimal_exponent + 1);
    }
    exponent = downward ? -exponent : exponent;
  }
  if (!text.empty() || (integer_part.empty() && decimals.empty())) {
    return std::nullopt;
  }
  if (integer_part.size() + decimals.size() > most_number_digits) {
    throw InputError(fmt::format("the number {} has more digits than the limit of {}",
                                 in_quotes(whole_text), most_number_digits));
  }
  if (std::abs(exponent) > largest_decimal_exponent) {
    throw InputError(fmt::format("the exponent of {} is beyond the limit of ±{}",
                                 in_quotes(whole_text), largest_decimal_exponent));
  }
  Rational value;
  mpz_set_str(mpq_numref(value.raw()), std::string(integer_part).append(decimals).c_str(), 10);
  value *= pow(Rational(10), exponent - static_cast<long>(decimals.size()));
  return negative ? -value : value;
}

}  // namespace

std::optional<Rational> try_parse_rational(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) {
    return read_decimal(text);
  }
  const auto numerator = read_decimal(text.substr(0, slash));
  const auto denominator = read_decimal(text.substr(slash + 1));
  if (!numerator || !denominator) {
    return std::nullopt;
  }
  if (denominator->sign() == 0) {
    throw InputError(fmt::format("the fraction {} has a zero denominator", in_quotes(text)));
  }
  return fraction(*numerator, *denominator);
}

Rational parse_rational(std::string_view text) {
  if (auto value = try_parse_rational(text)) {
    return *value;
  }
  throw InputError(fmt::format("{} is not a number", in_quotes(text)));
}

long parse_whole(std::string_view text, long low, long high) {
  const Rational value = parse_rational(text);
  if (!value.is_integer() || value < low || value > high) {
    throw InputError(fmt::format("it must be a whole number from {} to {}, but is {}", low, high,
                                 in_quotes(text)));
  }
  return value.to_long();
}

}  // namespace consched
