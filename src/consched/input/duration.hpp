#pragma once

#include <optional>
#include <string_view>

#include "consched/number/rational.hpp"

namespace consched {

/// A number, which is returned as it is, or a duration, which is returned in seconds: "250ms",
/// "1h2m5s", "01:02:03.5", "2-03:00:00", "0 days 01:02:03", "PT1H2M". It may be zero or negative.
/// Throws InputError for anything else, and for the ambiguous "12:30" and "1,234".
Rational parse_duration(std::string_view text);

/// Whether parse_duration reads the text as a duration and not as a bare number.
bool has_time_unit(std::string_view text);

/// The seconds in a unit such as "ms", "min" or "hours".
std::optional<Rational> unit_seconds(std::string_view name);

}  // namespace consched
