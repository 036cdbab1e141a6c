#include "consched/input/timestamp.hpp"

#include <array>
#include <chrono>
#include <string>
#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};

/// Works on lower-case text. A step that fails marks the whole parse as failed.
class TimestampParser {
 public:
  TimestampParser(std::string_view text, std::optional<DateOrder> order)
      : rest_(text), order_(order) {}

  std::optional<Timestamp> parse() {
    std::string_view after_word = rest_;
    if (is_one_of(take_while(after_word, is_letter),
                  "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday "
                  "sunday")) {
      rest_ = after_word;
      gap();
    }
    if (at_letter()) {
      month_name_first();
    } else {
      date_in_digits();
      if (take(rest_, "t") || take(rest_, ":") || gap()) {
        time_and_zone();
      }
    }
    const std::chrono::year_month_day date{std::chrono::year(year_),
                                           std::chrono::month(static_cast<unsigned>(month_)),
                                           std::chrono::day(static_cast<unsigned>(day_))};
    if (!valid_ || !rest_.empty() || !date.ok()) {
      return std::nullopt;
    }
    const long days = std::chrono::sys_days(date).time_since_epoch().count();
    return Timestamp{decimals_ + (86400 * days + seconds_), has_zone_, ambiguous_};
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

  void month_name() {
    const std::string_view word = take_while(rest_, is_letter);
    const auto* found = std::ranges::find_if(
        month_names, [&](std::string_view name) { return name.starts_with(word); });
    require(word.size() >= 3);
    month_ = static_cast<int>(found - month_names.begin()) + 1;
  }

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
    if (count == 8 && rest_.substr(8).starts_with('t')) {
      year_ = number(4, 4);
      month_ = number(2, 2);
      day_ = number(2, 2);
      return;
    }
    (count == 4 ? year_ : day_) = number(1, count == 4 ? 4 : 2);
    const std::string_view separator = rest_.substr(0, 1);
    require(is_one_of(separator, "- / .") || separator == " ");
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
    year_ = number(4, 4);
    if (!named && (separator != "." || order_)) {
      ambiguous_ = !order_ && day_ <= 12 && month_ <= 12 && day_ != month_;
      if (order_ ? order_ == DateOrder::month_first : month_ > 12) {
        std::swap(day_, month_);
      }
    }
  }

  void time_and_zone() {
    const bool compact = digits_ahead() == 4 || digits_ahead() == 6;
    int hour = number(1, 2);
    require(compact || take(rest_, ":"));
    const int minute = number(2, 2);
    int second = 0;
    if (compact ? digits_ahead() == 2 : take(rest_, ":")) {
      second = number(2, 2);
      if (take(rest_, ".") || take(rest_, ",")) {
        const std::string_view digits = take_while(rest_, is_digit);
        require(!digits.empty());
        decimals_ = parse_rational("0." + std::string(digits));
      }
    }
    require(digits_ahead() == 0);
    take_blanks(rest_);
    if (const bool afternoon = take(rest_, "pm"); afternoon || take(rest_, "am")) {
      require(hour >= 1 && hour <= 12);
      hour = hour % 12 + (afternoon ? 12 : 0);
      take_blanks(rest_);
    }
    seconds_ = 3600 * hour + 60 * minute + second;
    // A leap second counts as the first of the next minute, as it does in Unix time.
    require(minute < 60 && second <= 60 && (hour < 24 || seconds_ == 86400));
    zone();
  }

  void zone() {
    has_zone_ = take(rest_, "z") || take(rest_, "utc") || take(rest_, "gmt");
    const bool west = take(rest_, "-");
    if (!west && !take(rest_, "+")) {
      return;
    }
    const int hours = number(digits_ahead() == 1 ? 1 : 2, 2);
    const int minutes = take(rest_, ":") || digits_ahead() > 0 ? number(2, 2) : 0;
    require(hours < 24 && minutes < 60 && digits_ahead() == 0);
    seconds_ += (west ? 60L : -60L) * (60 * hours + minutes);
    has_zone_ = true;
    // Go and Java name the zone again after the offset that defines it.
    if (rest_.starts_with('[') && rest_.ends_with(']')) {
      rest_ = {};
    } else if (take_blanks(rest_)) {
      require(!is_one_of(take_while(rest_, is_letter), "am pm"));
    }
  }

  std::string_view rest_;
  std::optional<DateOrder> order_;
  bool valid_ = true;
  int year_ = 0;
  int month_ = 0;
  int day_ = 0;
  long seconds_ = 0;
  Rational decimals_;
  bool has_zone_ = false;
  bool ambiguous_ = false;
};

}  // namespace

std::optional<Timestamp> read_timestamp(std::string_view text, std::optional<DateOrder> order) {
  if (text.size() < 8 || text.size() > 100) {
    return std::nullopt;
  }
  const std::string lowered = lower_case(text);
  return TimestampParser(lowered, order).parse();
}

bool has_placeholder(const Rational& start, const Rational& end) {
  using namespace std::chrono_literals;
  constexpr long day = 86400;
  // The zeros of Go and .NET, Windows, Excel, SQL Server and Unix, and the last day of SQL.
  constexpr std::array<std::chrono::sys_days, 6> unset{
      1y / 1 / 1, 1601y / 1 / 1, 1899y / 12 / 30, 1900y / 1 / 1, 1970y / 1 / 1, 9999y / 12 / 31};
  return abs(end - start) > day * 365 * 20 && std::ranges::any_of(unset, [&](auto date) {
           const long seconds = day * date.time_since_epoch().count();
           return abs(start - seconds) <= day || abs(end - seconds) <= day;
         });
}

}  // namespace consched::input
