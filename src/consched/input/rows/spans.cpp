#include "consched/input/rows/spans.hpp"

#include <cmath>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

[[noreturn]] void refuse_pair(std::string_view start, std::string_view end, std::string_view why) {
  refuse("{} and {} cannot be compared: {}", shown(start), shown(end), why);
}

std::string zone_fault(const std::string& from, const std::string& to) {
  const std::string names = from + (from.empty() || to.empty() ? "" : " from ") + to;
  return names.empty() ? "only one has a zone offset"
                       : "the offset of " + names + " is not known; write offsets such as +01:00";
}

}  // namespace

Spans::Spans(const ReadOptions& options)
    : unit_(options.unit),
      dates_{options.dates.value_or(DateOrder::day_first), options.dates.has_value()},
      numbers_{NumberColumn(options.decimal), NumberColumn(options.decimal)} {}

std::optional<Timestamp> Spans::timestamp(std::string_view cell, RowPlace place) {
  std::optional<Timestamp> stamp = read_timestamp(cell, dates_);
  if (!stamp && !is_ascii(cell)) {
    stamp = read_timestamp(plain_cell(cell), dates_);
  }
  if (stamp && stamp->shows) {
    shows_[stamp->shows == DateOrder::month_first ? 1 : 0].see(place, cell);
  } else if (stamp && stamp->ambiguous) {
    ambiguous_.see(place, cell);
  }
  if (stamp && stamp->short_year) {
    short_year_.see(place, cell);
  }
  return stamp;
}

/// Equal zones cancel. Anything else after the seconds, such as "PM", does not.
void Spans::remember_form(std::string_view tail) {
  const std::size_t decimals = take(tail, ".") ? take_while(tail, is_digit).size() : 0;
  if (decimals <= 9 && !tail.starts_with(',') && lower_case(tail).find('m') == std::string::npos) {
    decimals_ = static_cast<unsigned>(decimals);
    scale_ = std::lround(std::pow(10, decimals_));
    zone_ = tail;
  }
}

std::optional<Amount> Spans::read(std::string_view start, std::string_view end, RowPlace place) {
  if (Decimal from, to;
      unit_ && numbers_[0].read_quickly(start, from) && numbers_[1].read_quickly(end, to)) {
    return span(from * *unit_, to * *unit_, start, end, place);
  }
  const std::optional<Timestamp> from = timestamp(start, place);
  const std::optional<Timestamp> to = timestamp(end, place);
  if (!from || !to) {
    return between_numbers(start, end, place);
  }
  if (from->has_offset != to->has_offset || from->zone_name != to->zone_name) {
    refuse_pair(start, end, zone_fault(from->zone_name.data(), to->zone_name.data()));
  }
  auto time = span(from->decimals + from->seconds, to->decimals + to->seconds, start, end, place);
  local_ = local_ || (time && !from->has_offset && !from->has_zone_name());
  if (time && start.size() >= 19 && iso_seconds(start.begin()) >= 0) {
    remember_form(start.substr(19));
  }
  return time;
}

std::optional<Amount> Spans::between_numbers(std::string_view start, std::string_view end,
                                             RowPlace place) {
  const auto instant = [&](NumberColumn& numbers, std::string_view cell) {
    auto number = numbers.read(cell, place);
    if ((!number || number->has_two_parts()) && !timestamp(cell, place)) {
      refuse("{} is neither a number nor a valid date and time such as 2024-05-01T12:00:00+02:00",
             shown(cell));
    }
    return number;
  };
  const auto from = instant(numbers_[0], start);
  const auto to = instant(numbers_[1], end);
  const bool bare = from && from->form == TimeValue::Form::bare;
  if (!from || !to || bare != (to->form == TimeValue::Form::bare)) {
    refuse_pair(start, end, from && to ? "only one has a unit" : "only one is a date");
  }
  if (bare && !unit_) {
    refuse(
        "{} is a number, not a date; give its unit: --unit s or ms for Unix time, --unit d for a "
        "spreadsheet's serial dates",
        shown(start));
  }
  const Amount unit = bare ? unit_.value_or(1) : 1;
  return span(from->value * unit, to->value * unit, start, end, place);
}

std::optional<Amount> Spans::span(const Amount& from, const Amount& to, std::string_view start,
                                  std::string_view end, RowPlace place) {
  constexpr long twenty_years = 20L * 365 * 86400;
  Amount time = to - from;
  if (time.sign() < 0 || time > twenty_years) [[unlikely]] {
    if ((time.sign() > 0 || -time > twenty_years) && (is_placeholder(from) || is_placeholder(to))) {
      return std::nullopt;
    }
    if (time.sign() < 0) {
      if (!reversed_) {
        reversed_.set(place, "the end " + shown(end) + " lies before the start " + shown(start));
      }
      return std::nullopt;
    }
  }
  return time;
}

void Spans::merge(const Spans& other) {
  merge_each(numbers_, other.numbers_);
  merge_each(shows_, other.shows_);
  ambiguous_.merge(other.ambiguous_);
  short_year_.merge(other.short_year_);
  reversed_.merge(other.reversed_);
  local_ = local_ || other.local_;
}

bool Spans::learn(const Spans& earlier) {
  bool wrong = numbers_[0].learn(earlier.numbers_[0]);
  wrong = numbers_[1].learn(earlier.numbers_[1]) || wrong;
  if (!dates_.given && !shows_[0] && !shows_[1]) {
    shows_ = earlier.shows_;
    if (shows_[1] && !shows_[0]) {
      dates_.order = DateOrder::month_first;
      wrong = wrong || earlier.ambiguous_;
    }
  }
  return wrong;
}

void Spans::conclude(const TableHead& head, std::vector<std::string>& warnings) const {
  const bool mixed = shows_[0] && shows_[1];
  const std::string clash =
      fmt::format("{} in {} has its day first, but {} in {} its month", shown(shows_[0].cell),
                  shows_[0].where(), shown(shows_[1].cell), shows_[1].where());
  if (!dates_.given && ambiguous_ && (mixed || !(shows_[0] || shows_[1]))) {
    refuse("{}: the date in {} is ambiguous; {}", ambiguous_.where(), shown(ambiguous_.cell),
           mixed ? clash : "give --dates dmy or --dates mdy");
  }
  numbers_[0].conclude(head, warnings);
  numbers_[1].conclude(head, warnings);
  if (reversed_) {
    refuse("{}: {}", reversed_.where(), reversed_.cell);
  }
  if (mixed) {
    warnings.push_back(clash);
  }
  if (!dates_.given && !shows_[1]) {
    short_year_.warn_of(warnings, "{} is read as day, month and year");
  }
  if (local_) {
    warnings.emplace_back(
        "timestamps without a zone offset are taken as they stand: a span across a change of "
        "daylight saving time is off by that change");
  }
}

}  // namespace consched::input
