#include "consched/input/values/time_value.hpp"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"
#include "consched/input/values/numeral.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

constexpr long seconds_a_day = 86400;

constexpr std::array<std::pair<std::string_view, Decimal>, 8> named_units{{
    {"ns nsec nsecs nanosecond nanoseconds", {1, -9}},
    {"us \u00b5s \u03bcs usec usecs microsecond microseconds", {1, -6}},
    {"ms msec msecs millisecond milliseconds", {1, -3}},
    {"s sec secs second seconds", {1, 0}},
    {"m min mins minute minutes", {60, 0}},
    {"h hr hrs hour hours", {3600, 0}},
    {"d day days", {seconds_a_day, 0}},
    {"w wk wks week weeks", {7 * seconds_a_day, 0}},
}};

[[noreturn]] void refuse_calendar_unit(std::string_view text) {
  refuse("{} counts months or years, which have no fixed length; write it in days",
         in_quotes(text));
}

/// The number before a unit.
std::optional<Amount> take_amount(std::string_view& text, DecimalMark mark) {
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

/// The minutes or seconds of a clock time: one or two digits below 60. Otherwise -1.
long take_sixtieths(std::string_view& text) {
  const std::string_view digits = take_while(text, is_digit);
  if (digits.size() == 2 && digits[0] <= '5') {
    return 10 * (digits[0] - '0') + (digits[1] - '0');
  }
  return digits.size() == 1 ? digits[0] - '0' : -1;
}

/// A clock time after its days: Slurm's "2-", HTCondor's "2+", .NET's "2." or "2 days, ".
std::optional<TimeValue> read_days_and_clock(std::string_view text) {
  const std::string_view days = take_while(text, is_digit);
  const bool batch = take(text, "-") || take(text, "+");
  if (!batch && !take(text, ".")) {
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
  if (clock->has_two_parts()) {
    if (!batch) {
      return std::nullopt;
    }
    clock->value = clock->value * 60;  // Both define two parts as hours and minutes.
  }
  if (clock->value >= seconds_a_day) {
    return std::nullopt;
  }
  return TimeValue{whole_number(days) * seconds_a_day + clock->value, TimeValue::Form::clock};
}

/// ISO 8601, after its P. The standard has both decimal marks and no thousands.
std::optional<Amount> read_iso_duration(const std::string_view whole) {
  std::string lowered = lower_case(whole.substr(1));
  std::ranges::replace(lowered, ',', '.');
  std::string_view text = lowered;
  std::string_view designators = "ymwd";
  bool in_time = false;
  std::optional<Amount> total;
  while (!text.empty()) {
    if (!in_time && take(text, "t")) {
      in_time = true;
      designators = "hms";
    }
    const auto amount = read_numeral(
        take_while(text, [](char c) { return is_digit(c) || c == '.'; }), DecimalMark::point);
    if (!amount || text.empty() || !contains(designators, text.front())) {
      return std::nullopt;
    }
    const bool calendar = !in_time && contains("ym", text.front());
    if (calendar && amount->sign() != 0) {
      refuse_calendar_unit(whole);
    }
    total = total.value_or(0) + *amount * read_unit(text.substr(0, 1)).value_or(0);
    designators.remove_prefix(designators.find(text.front()) + 1);
    text.remove_prefix(1);
  }
  return total;
}

/// Amounts of ever smaller units: "1h2m5s", "2 hours, 5 minutes".
std::optional<Amount> read_amounts(const std::string_view whole, DecimalMark mark) {
  std::string_view text = whole;
  std::optional<Amount> total;
  std::optional<Amount> last_unit;
  while (!text.empty()) {
    const auto amount = take_amount(text, mark);
    if (!amount) {
      return std::nullopt;
    }
    take_blanks(text);
    const std::string_view name =
        take_while(text, [](char c) { return is_letter(c) || !is_ascii({&c, 1}); });
    const auto unit = read_unit(name);
    if (!unit && is_one_of(lower_case(name), "mo month months y yr yrs year years")) {
      refuse_calendar_unit(whole);
    }
    // A lone capital M is as often months or millions as minutes.
    const bool doubtful = name == "M" && !last_unit && text.empty();
    if (!unit || doubtful || (last_unit && *unit >= *last_unit)) {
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

std::optional<TimeValue> read_clock(std::string_view text) {
  const std::string_view first = take_while(text, is_digit);
  if (first.empty() || !take(text, ":")) {
    return std::nullopt;
  }
  const long second = take_sixtieths(text);
  const bool three = take(text, ":");
  const long third = three ? take_sixtieths(text) : 0;
  const bool marked = take(text, ".") || take(text, ",");
  if (second < 0 || third < 0 || (marked ? !all_digits(text) : !text.empty())) {
    return std::nullopt;
  }
  using enum TimeValue::Form;
  TimeValue time{whole_number(first) * (three ? 3600 : 60) + (three ? 60 * second + third : second),
                 three ? clock : (marked ? minutes_seconds : two_parts)};
  if (marked) {
    time.value = time.value + decimal_places(text);
  }
  return time;
}

std::optional<Amount> read_unit(std::string_view name) {
  // By their length.
  static const auto units = [] {
    std::array<std::vector<std::pair<std::string_view, Decimal>>, 13> all;
    for (auto [names, seconds] : named_units) {
      for (; !names.empty(); take_blanks(names)) {
        const std::string_view one = take_while(names, [](char c) { return c != ' '; });
        all.at(one.size()).emplace_back(one, seconds);
      }
    }
    return all;
  }();
  for (const auto& [known, seconds] : units.at(name.size() < units.size() ? name.size() : 0)) {
    if (take_any_case(name, known)) {
      return seconds;
    }
  }
  return std::nullopt;
}

std::optional<TimeValue> read_time(std::string_view text, DecimalMark mark) {
  if (auto clock = read_clock(text)) {
    return clock;
  }
  if (auto number = read_numeral(text, mark)) {
    return TimeValue{std::move(*number)};
  }
  const bool negative = take(text, "-");
  const bool sign = negative || take(text, "+");
  std::optional<TimeValue> time;
  if (contains(text, ':')) {
    time = sign ? read_clock(text) : std::nullopt;
    time = time ? time : read_days_and_clock(text);
    // In Python's "-1 day, 23:59:00" the sign belongs to the days alone.
    if (time && negative && contains(text, 'y')) {
      time->value = whole_number(take_while(text, is_digit)) * (2 * seconds_a_day) - time->value;
    }
  } else if (auto seconds = text.starts_with('P') || text.starts_with('p')
                                ? read_iso_duration(text)
                                : read_amounts(text, mark)) {
    time = {std::move(*seconds), TimeValue::Form::units};
  }
  if (time && negative) {
    time->value = -time->value;
  }
  return time;
}

}  // namespace consched::input
