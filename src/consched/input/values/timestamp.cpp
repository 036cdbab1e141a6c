#include "consched/input/values/timestamp.hpp"

#include <chrono>
#include <string>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/values/numeral.hpp"

namespace consched::input {
namespace {

constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};

bool is_weekday(std::string_view word) {
  return is_one_of(lower_case(word),
                   "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday "
                   "sunday");
}

/// From 1, or 13 for another word.
int month_number(std::string_view word) {
  const std::string lowered = lower_case(word);
  const auto* found = std::ranges::find_if(month_names, [&](std::string_view name) {
    return word.size() >= 3 && name.starts_with(lowered);
  });
  return static_cast<int>(found - month_names.begin()) + 1;
}

/// A step that fails marks the whole parse as failed.
class TimestampParser {
 public:
  TimestampParser(std::string_view text, DateReading dates, Timestamp& result)
      : rest_(text), dates_(dates), result_(result) {}

  bool parse() {
    date_and_time();
    const std::chrono::year_month_day date{std::chrono::year(year_),
                                           std::chrono::month(static_cast<unsigned>(month_)),
                                           std::chrono::day(static_cast<unsigned>(day_))};
    if (!valid_ || !rest_.empty() || !date.ok()) {
      return false;
    }
    result_.seconds += 86400 * std::chrono::sys_days(date).time_since_epoch().count();
    return true;
  }

 private:
  void require(bool holds) { valid_ = valid_ && holds; }
  bool at_letter() const { return !rest_.empty() && is_letter(rest_.front()); }
  bool gap() {
    return !take_while(rest_, [](char c) { return c == ' ' || c == ','; }).empty();
  }

  std::size_t digits_ahead() const {
    std::string_view copy = rest_;
    return take_while(copy, is_digit).size();
  }

  int number(std::size_t fewest, std::size_t most) {
    const std::size_t count = std::min(digits_ahead(), most);
    require(count >= fewest);
    int value = 0;
    for (const char digit : rest_.substr(0, count)) {
      value = 10 * value + (digit - '0');
    }
    rest_.remove_prefix(count);
    return value;
  }

  void date_and_time() {
    if (std::string_view after = rest_; at_letter() && is_weekday(take_while(after, is_letter))) {
      rest_ = after;
      gap();
    }
    if (at_letter()) {
      month_name_first();
      return;
    }
    date_in_digits();
    if (take_any_case(rest_, "t") || take(rest_, ":") || gap()) {
      time_and_zone();
    }
  }

  void month_name() { month_ = month_number(take_while(rest_, is_letter)); }

  void month_name_first() {
    month_name();
    require(gap());
    day_ = number(1, 2);
    require(gap());
    const bool year_last = digits_ahead() != 4;
    if (year_last) {
      time_and_zone();
      gap();
    }
    year_ = number(4, 4);
    if (!year_last && gap()) {
      time_and_zone();
    }
  }

  void date_in_digits() {
    const std::size_t count = digits_ahead();
    if (count == 8 && rest_.size() > 8 && lower_case(rest_[8]) == 't') {
      year_ = number(4, 4);
      month_ = number(2, 2);
      day_ = number(2, 2);
      return;
    }
    (count == 4 ? year_ : day_) = number(1, count == 4 ? 4 : 2);
    const std::string_view separator = rest_.substr(0, 1);
    require(!separator.empty() && contains("-/. ", separator.front()));
    take(rest_, separator);
    const bool named = at_letter();
    if (named) {
      month_name();
    } else {
      require(separator != " ");
      month_ = number(1, 2);
    }
    require(take(rest_, separator));
    if (count == 4) {
      day_ = number(1, 2);
      require(digits_ahead() == 0);
      return;
    }
    // "1.10.24" alone is as likely a version, and "24-05-01" may start with its year.
    result_.short_year = digits_ahead() == 2 && (separator == "/" || (named && separator != " ") ||
                                                 (separator == "." && rest_.size() > 2));
    year_ = result_.short_year ? 1969 + (number(2, 2) + 31) % 100 : number(4, 4);
    if (!named && (separator != "." || dates_.given)) {
      order_day_and_month();
    }
  }

  void order_day_and_month() {
    if (day_ > 12 || month_ > 12) {
      result_.shows = day_ > 12 ? DateOrder::day_first : DateOrder::month_first;
    }
    result_.ambiguous = !result_.shows && day_ != month_;
    if ((dates_.given || !result_.shows ? dates_.order : result_.shows) == DateOrder::month_first) {
      std::swap(day_, month_);
    }
  }

  void time_and_zone() {
    const bool compact = digits_ahead() == 4 || digits_ahead() == 6;
    hour_ = number(1, 2);
    require(compact || take(rest_, ":"));
    minute_ = number(2, 2);
    if (compact ? digits_ahead() == 2 : take(rest_, ":")) {
      second_ = number(2, 2);
      if (take(rest_, ".") || take(rest_, ",")) {
        require(digits_ahead() > 0);
        result_.decimals = decimal_places(take_while(rest_, is_digit));
      }
    }
    finish_time();
  }

  void finish_time() {
    if (!rest_.empty()) {
      require(digits_ahead() == 0);
      take_blanks(rest_);
      if (const bool late = take_any_case(rest_, "pm"); late || take_any_case(rest_, "am")) {
        require(hour_ >= 1 && hour_ <= 12);
        hour_ = hour_ % 12 + (late ? 12 : 0);
        take_blanks(rest_);
      }
      zone();
    }
    const int seconds = 3600 * hour_ + 60 * minute_ + second_;
    // A leap second counts as the first of the next minute, as it does in Unix time.
    require(minute_ < 60 && second_ <= 60 && (hour_ < 24 || seconds == 86400));
    result_.seconds += seconds;
  }

  void zone() {
    if (const std::string_view name = take_while(rest_, is_letter); !name.empty()) {
      result_.has_offset = is_one_of(lower_case(name), "z utc gmt");
      if (!result_.has_offset) {
        require(name.size() >= 2 && name.size() <= 5 &&
                std::ranges::all_of(name, [](char c) { return c <= 'Z'; }));
        name.copy(result_.zone_name.data(), 5);
        return;
      }
    }
    const bool west = take(rest_, "-");
    if (!west && !take(rest_, "+")) {
      return;
    }
    const int hours = number(digits_ahead() == 1 ? 1 : 2, 2);
    const int minutes = take(rest_, ":") || digits_ahead() > 0 ? number(2, 2) : 0;
    require(hours < 24 && minutes < 60 && digits_ahead() == 0);
    result_.seconds += (west ? 60L : -60L) * (60 * hours + minutes);
    result_.has_offset = true;
    // Go and Java name the zone again after the offset that defines it.
    if (rest_.starts_with('[') && rest_.ends_with(']')) {
      rest_ = {};
    } else if (take_blanks(rest_)) {
      // Go may add a reading of its monotonic clock, as in "+0530 IST m=+0.25" or "+0400 +04".
      rest_ = rest_.substr(0, rest_.find(" m="));
      const bool offset = take(rest_, "+") || take(rest_, "-");
      const auto name = offset ? take_while(rest_, is_digit) : take_while(rest_, is_letter);
      require(!is_one_of(lower_case(name), "am pm"));
    }
  }

  std::string_view rest_;
  DateReading dates_;
  Timestamp& result_;
  bool valid_ = true;
  int year_ = 0;
  int month_ = 0;
  int day_ = 0;
  int hour_ = 0;
  int minute_ = 0;
  int second_ = 0;
};

}  // namespace

std::optional<Timestamp> read_timestamp(std::string_view text, DateReading dates) {
  std::optional<Timestamp> result(std::in_place);
  if (text.size() < 7 || text.size() > 100 || !TimestampParser(text, dates, *result).parse()) {
    result.reset();
  }
  return result;
}

bool is_calendar_word(std::string_view text) {
  const std::string_view word = take_while(text, is_letter);
  return word.size() >= 3 && word.size() <= 9 && (text.empty() || text == ",") &&
         (is_weekday(word) || month_number(word) <= 12);
}

bool is_placeholder(const Amount& instant) {
  using namespace std::chrono_literals;
  constexpr long day = 86400;
  // The zeros of Go and .NET, Windows, Excel, SQL Server and Unix, and the last day of SQL.
  constexpr std::array<std::chrono::sys_days, 6> unset{
      1y / 1 / 1, 1601y / 1 / 1, 1899y / 12 / 30, 1900y / 1 / 1, 1970y / 1 / 1, 9999y / 12 / 31};
  return std::ranges::any_of(unset, [&](auto date) {
    const long seconds = day * date.time_since_epoch().count();
    return instant >= seconds - day && instant <= seconds + day;
  });
}

}  // namespace consched::input
