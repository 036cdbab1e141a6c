#pragma once

#include <optional>
#include <string_view>

#include "consched/input/options.hpp"

namespace consched::input {

struct Timestamp {
  /// Since 1970-01-01 00:00, in UTC if there is a zone and on the local clock otherwise.
  Rational seconds;
  bool has_zone = false;
  /// Day and month could be swapped, and no order was given.
  bool ambiguous = false;
};

/// A date, with an optional time of day and zone offset: ISO 8601, "21.12.2026 15:04",
/// "12/21/2026 3:04 PM", "21/Dec/2026:15:04:54 +0100", "Mon Dec 21 15:04:54 UTC 2026". Returns
/// nothing for other text, for days that do not exist, and for zone names other than UTC and GMT.
std::optional<Timestamp> read_timestamp(std::string_view text, std::optional<DateOrder> order);

/// Whether one end of a span, in seconds since 1970, only stands for "not set": it is within a day
/// of a date that systems write for that, and the other end is decades away.
bool has_placeholder(const Rational& start, const Rational& end);

}  // namespace consched::input
