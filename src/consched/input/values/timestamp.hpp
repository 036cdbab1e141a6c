#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "consched/input/options.hpp"
#include "consched/input/values/amount.hpp"

namespace consched::input {

/// How to take 01/02/2024. An order that was not given yields to a date such as 25/02/2024.
struct DateReading {
  DateOrder order = DateOrder::day_first;
  bool given = false;
};

struct Timestamp {
  /// Since 1970-01-01 00:00, in UTC if there is an offset and on the local clock otherwise.
  long seconds = 0;
  Amount decimals;
  bool has_offset = false;
  /// A zone such as CET, whose offset is not known. Zeros follow its letters.
  std::array<char, 8> zone_name{};
  /// The one order that fits its day and month, or that the other would give another date.
  std::optional<DateOrder> shows;
  bool ambiguous = false;
  /// The year has two digits, and is taken to lie from 1969 to 2068.
  bool short_year = false;

  bool has_zone_name() const { return zone_name[0] != '\0'; }
};

/// A date, with an optional time of day and zone: ISO 8601, "21.12.2026 15:04", "12/21/26 3:04 PM",
/// "21/Dec/2026:15:04:54 +0100", "Mon Dec 21 15:04:54 CET 2026". Returns nothing for other text and
/// for days that do not exist.
std::optional<Timestamp> read_timestamp(std::string_view text, DateReading dates = {});

/// Whether the text is a month or a day of the week, with which a timestamp may start.
bool is_calendar_word(std::string_view text);

/// Whether seconds since 1970 are within a day of a date that systems write for "not set".
bool is_placeholder(const Amount& instant);

}  // namespace consched::input
