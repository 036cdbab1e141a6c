#include "consched/input/formats/workbook/cell_text.hpp"

#include <fmt/format.h>

#include <charconv>
#include <chrono>
#include <cmath>

#include "consched/input/cursor.hpp"

namespace consched::input {
namespace {

constexpr long day_ms = 86'400'000;

std::string clock_text(long ms) {
  const std::string whole =
      fmt::format("{:02}:{:02}:{:02}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60);
  return ms % 1000 == 0 ? whole : fmt::format("{}.{:03}", whole, ms % 1000);
}

std::string date_text(long ms, bool from_1904) {
  using namespace std::chrono_literals;
  // The older system counts a 29 February 1900, which never was, as its day 60.
  const std::chrono::sys_days zero =
      from_1904 ? 1904y / 1 / 1 : (ms < 61 * day_ms ? 1899y / 12 / 31 : 1899y / 12 / 30);
  const std::chrono::year_month_day date(zero + std::chrono::days(ms / day_ms));
  return fmt::format("{:04}-{:02}-{:02} {}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock_text(ms % day_ms));
}

}  // namespace

// ECMA-376, part 1, 18.8.30. The ids from 27 and from 50 on are those of East Asian locales.
NumberStyle builtin_style(std::size_t id) {
  if (id >= 45 && id <= 47) {
    return NumberStyle::duration;
  }
  if ((id >= 18 && id <= 21) || id == 32 || id == 33) {
    return NumberStyle::clock;
  }
  const bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return date ? NumberStyle::date : NumberStyle::plain;
}

NumberStyle style_of_format(std::string_view code) {
  const std::string lowered = lower_case(code);
  std::string letters;
  for (std::string_view rest = lowered; !rest.empty() && rest.front() != ';';) {
    if (take(rest, "\"")) {
      take_while(rest, [](char c) { return c != '"'; });
    } else if (take(rest, "[")) {
      const std::string_view inner = take_while(rest, [](char c) { return c != ']'; });
      if (is_one_of(inner, "h hh m mm s ss")) {
        return NumberStyle::duration;
      }
    } else if (!take(rest, "\\") && !take(rest, "_") && !take(rest, "*")) {
      letters += rest.front();
    }
    rest.remove_prefix(rest.empty() ? 0 : 1);
  }
  const bool time = contains(letters, 'h') || contains(letters, 's');
  if (letters.find("general") != std::string::npos || letters.starts_with('0') ||
      letters.starts_with('#')) {
    return NumberStyle::plain;
  }
  // Days before a time, as in "d hh:mm", count the days of a duration.
  if (contains(letters, 'y') || (!time && letters.find_first_of("dm") != std::string::npos)) {
    return NumberStyle::date;
  }
  return time ? NumberStyle::clock : NumberStyle::plain;
}

std::string stored_number_text(std::string_view stored, NumberStyle style, bool from_1904) {
  constexpr double last_day = 2'958'466;
  // No lifetime that is shown as a clock time lasts for 27 years, but every date is as late.
  constexpr double longest_clock = 10'000;
  double value = 0;
  const auto [end, fault] = std::from_chars(stored.begin(), stored.end(), value);
  if (fault != std::errc() || end != stored.end() ||
      (style == NumberStyle::plain && all_digits(stored))) {
    return std::string(stored);
  }
  if (style == NumberStyle::plain || !(std::abs(value) < last_day)) {
    const std::string text = fmt::format("{:.15g}", value);
    // A fourth decimal keeps 1.234 from being taken for thousands.
    return text.size() > 4 && text[text.size() - 4] == '.' ? text + "0" : text;
  }
  const long ms = std::lround(std::abs(value) * day_ms);
  const bool date = value >= 0 && (style == NumberStyle::date ||
                                   (style == NumberStyle::clock && value >= longest_clock));
  return date ? date_text(ms, from_1904) : (value < 0 ? "-" : "") + clock_text(ms);
}

}  // namespace consched::input
