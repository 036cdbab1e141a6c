#include "consched/input/duration.hpp"

#include <fmt/core.h>

#include <array>
#include <string>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/numeral.hpp"
#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace input {
namespace {

constexpr long seconds_a_day = 86400;

struct NamedUnit {
  std::string_view names;
  long nanoseconds;
};

constexpr long giga = 1'000'000'000;
constexpr std::array<NamedUnit, 8> named_units{{
    {"s sec secs second seconds", giga},
    {"ms msec msecs millisecond milliseconds", 1'000'000},
    {"m min mins minute minutes", 60 * giga},
    {"h hr hrs hour hours", 3600 * giga},
    {"d day days", seconds_a_day* giga},
    {"w wk wks week weeks", 7 * seconds_a_day* giga},
    {"us \u00b5s \u03bcs usec usecs microsecond microseconds", 1000},
    {"ns nsec nsecs nanosecond nanoseconds", 1},
}};

[[noreturn]] void refuse_calendar_unit(std::string_view text) {
  throw InputError(fmt::format(
      "{} counts months or years, which have no fixed length; write it in days", in_quotes(text)));
}

/// The number before a unit.
std::optional<Rational> take_amount(std::string_view& text, DecimalMark mark) {
  const auto digit_at = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
  std::size_t end = 0;
  while (end < text.size()) {
    const char c = text[end];
    if (is_digit(c) || (contains(".,' eE", c) && digit_at(end + 1))) {
      ++end;
    } else if (contains("eE", c) && digit_at(end + 2) && contains("+-", text[end + 1])) {
      end += 2;
    } else {
      break;
    }
  }
  const std::string_view amount = text.substr(0, end);
  text.remove_prefix(end);
  return read_numeral(amount, mark);
}

/// The minutes or seconds of a clock time: one or two digits below 60.
std::optional<Rational> take_sixtieths(std::string_view& text) {
  const std::string_view digits = take_while(text, is_digit);
  if (digits.empty() || digits.size() > 2 || (digits.size() == 2 && digits.front() > '5')) {
    return std::nullopt;
  }
  return parse_rational(digits);
}

/// H:MM:SS or M:SS, with decimals after either mark.
std::optional<TimeValue> read_clock(std::string_view text) {
  const std::string_view first = take_while(text, is_digit);
  if (first.empty()) {
    return std::nullopt;
  }
  Rational value = parse_rational(first);
  int parts = 1;
  for (; parts < 3 && take(text, ":"); ++parts) {
    const auto part = take_sixtieths(text);
    if (!part) {
      return std::nullopt;
    }
    value = value * 60 + *part;
  }
  if (parts > 1 && (take(text, ".") || take(text, ","))) {
    const std::string_view decimals = take_while(text, is_digit);
    if (decimals.empty()) {
      return std::nullopt;
    }
    value += parse_rational("." + std::string(decimals));
  }
  if (parts == 1 || !text.empty()) {
    return std::nullopt;
  }
  return TimeValue{value, parts == 3 ? TimeValue::Form::seconds : TimeValue::Form::two_part_clock};
}

/// A clock time after its days, if any: Slurm's "2-", .NET's "2." or "2 days, ".
std::optional<TimeValue> read_days_and_clock(std::string_view text) {
  if (auto clock = read_clock(text)) {
    return clock;
  }
  const std::string_view days = take_while(text, is_digit);
  const bool slurm = take(text, "-");
  if (!slurm && !take(text, ".")) {
    take_blanks(text);
    if (!is_one_of(lower_case(take_while(text, is_letter)), "d day days")) {
      return std::nullopt;
    }
    take(text, ",");
    take_blanks(text);
    take(text, "+");
  }
  auto clock = read_clock(text);
  if (days.empty() || !clock) {
    return std::nullopt;
  }
  if (clock->form == TimeValue::Form::two_part_clock) {
    if (!slurm) {
      return std::nullopt;
    }
    clock->value *= 60;  // Slurm defines D-HH:MM.
  }
  if (clock->value >= seconds_a_day) {
    return std::nullopt;
  }
  return TimeValue{parse_rational(days) * seconds_a_day + clock->value, TimeValue::Form::seconds};
}

/// ISO 8601, after its P. The standard has both decimal marks and no thousands.
std::optional<Rational> read_iso_duration(const std::string_view whole) {
  std::string lowered = lower_case(whole.substr(1));
  std::ranges::replace(lowered, ',', '.');
  std::string_view text = lowered;
  std::string_view designators = "ymwd";
  bool in_time = false;
  std::optional<Rational> total;
  while (!text.empty()) {
    if (!in_time && take(text, "t")) {
      in_time = true;
      designators = "hms";
    }
    const auto amount =
        try_parse_rational(take_while(text, [](char c) { return is_digit(c) || c == '.'; }));
    if (!amount || text.empty() || !contains(designators, text.front())) {
      return std::nullopt;
    }
    const bool calendar = !in_time && contains("ym", text.front());
    if (calendar && amount->sign() != 0) {
      refuse_calendar_unit(whole);
    }
    total = total.value_or(0) + *amount * unit_seconds(text.substr(0, 1)).value_or(0);
    designators.remove_prefix(designators.find(text.front()) + 1);
    text.remove_prefix(1);
  }
  return total;
}

/// Amounts of ever smaller units: "1h2m5s", "2 hours, 5 minutes".
std::optional<Rational> read_amounts(const std::string_view whole, DecimalMark mark) {
  std::string_view text = whole;
  std::optional<Rational> total;
  std::optional<Rational> last_unit;
  while (!text.empty()) {
    const auto amount = take_amount(text, mark);
    take_blanks(text);
    const std::string_view name =
        take_while(text, [](char c) { return is_letter(c) || !is_ascii({&c, 1}); });
    if (amount && is_one_of(lower_case(name), "mo month months y yr yrs year years")) {
      refuse_calendar_unit(whole);
    }
    // A lone capital M is as often months or millions as minutes.
    const bool doubtful = name == "M" && !last_unit && text.empty();
    const auto unit = unit_seconds(name);
    if (!amount || !unit || doubtful || (last_unit && *unit >= *last_unit)) {
      return std::nullopt;
    }
    total = total.value_or(0) + *amount * *unit;
    last_unit = unit;
    take(text, ", ");
    take_blanks(text);
    take(text, "and ");
  }
  return total;
}

}  // namespace

std::optional<TimeValue> read_time(std::string_view text, DecimalMark mark) {
  if (auto number = read_numeral(text, mark)) {
    return TimeValue{std::move(*number)};
  }
  const bool negative = take(text, "-");
  if (!negative) {
    take(text, "+");
  }
  std::optional<TimeValue> time;
  if (contains(text, ':')) {
    time = read_days_and_clock(text);
    // In Python's "-1 day, 23:59:00" the sign belongs to the days alone.
    if (time && negative && contains(text, 'y')) {
      time->value = 2 * seconds_a_day * floor(time->value / seconds_a_day) - time->value;
    }
  } else if (auto seconds = text.starts_with('P') || text.starts_with('p')
                                ? read_iso_duration(text)
                                : read_amounts(text, mark)) {
    time = {std::move(*seconds), TimeValue::Form::seconds};
  }
  if (time && negative) {
    time->value = -time->value;
  }
  return time;
}

}  // namespace input

std::optional<Rational> unit_seconds(std::string_view name) {
  const std::string lowered = input::lower_case(name);
  for (const input::NamedUnit& unit : input::named_units) {
    if (input::is_one_of(lowered, unit.names)) {
      return fraction(unit.nanoseconds, input::giga);
    }
  }
  return std::nullopt;
}

Rational parse_duration(std::string_view text) {
  text = input::trimmed(text);
  const auto time = input::read_time(text, DecimalMark::point);
  if (input::contains(text, ',')) {
    const auto other = input::read_time(text, DecimalMark::comma);
    if (other && (!time || time->value != other->value)) {
      throw InputError(fmt::format(
          "{} has a comma; write decimals with a point, and thousands without separators",
          in_quotes(text)));
    }
  }
  if (!time) {
    throw InputError(fmt::format("{} is not a number or a duration such as 90s, 1.5h or 01:02:03",
                                 in_quotes(text)));
  }
  if (time->form == input::TimeValue::Form::two_part_clock) {
    throw InputError(fmt::format(
        "{} is ambiguous: hours and minutes, or minutes and seconds; write all of H:MM:SS",
        in_quotes(text)));
  }
  return time->value;
}

bool has_time_unit(std::string_view text) {
  const auto time = input::read_time(input::trimmed(text), DecimalMark::point);
  return time && time->form != input::TimeValue::Form::bare;
}

}  // namespace consched
