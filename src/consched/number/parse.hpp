#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "consched/number/rational.hpp"
#include "consched/support/suggestion.hpp"

namespace consched {

constexpr std::size_t most_number_digits = 5000;
constexpr long largest_decimal_exponent = 2000;

/// Reads "12", "-0.5", "1e3" or "22/7" exactly; leading zeros do not mean octal. Returns nothing
/// for text of another shape. Throws InputError for a zero denominator and past the limits above.
std::optional<Rational> try_parse_rational(std::string_view text);

/// The same, but text that is no number throws InputError too.
Rational parse_rational(std::string_view text);

/// A whole number in a closed range.
long parse_whole(std::string_view text, long low, long high);

}  // namespace consched
