#include "consched/input/rows/number_column.hpp"

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

const char* name_of(DecimalMark mark) { return mark == DecimalMark::point ? "point" : "comma"; }

/// What the delimiter and the other columns suggest, for a column of nothing but "1.234".
bool comma_likely(const TableHead& head) {
  const auto shows = [&](DecimalMark mark) {
    return std::ranges::any_of(head.rows, [&](const SampleRow& row) {
      return std::ranges::any_of(row.cells,
                                 [&](const std::string& cell) { return needs_mark(cell, mark); });
    });
  };
  return (head.semicolons || shows(DecimalMark::comma)) && !shows(DecimalMark::point);
}

}  // namespace

std::optional<TimeValue> NumberColumn::read(std::string_view cell, RowPlace place) {
  if (auto clock = read_clock(cell)) {
    return clock;
  }
  Decimal number;
  const unsigned shape = shape_of(cell, number);
  if ((shape & shapes_seen_) != 0 && number.digits != 0) {
    return TimeValue{number};
  }
  shapes_seen_ |= number.digits != 0 ? shape : 0;
  return is_ascii(cell) ? read_plain(cell, place) : read_plain(plain_cell(cell), place);
}

std::optional<Amount> NumberColumn::read_share(std::string_view cell, RowPlace place) {
  const Decimal scale{1, take_percent(cell) ? -2 : 0};
  const auto number = read(cell, place);
  return number && number->form == TimeValue::Form::bare ? std::optional(number->value * scale)
                                                         : std::nullopt;
}

std::optional<TimeValue> NumberColumn::read_plain(std::string_view cell, RowPlace place) {
  std::string_view rest = cell;
  if (const std::string_view years = take_while(rest, is_digit);
      !years.empty() && take(rest, "y")) {
    const auto days = read_time(rest.empty() ? "0d" : rest, mark_);
    if (days && days->form == TimeValue::Form::units && days->value.sign() >= 0) {
      years_.see(place, cell);
      return TimeValue{whole_number(years) * (365L * 86400) + days->value, days->form};
    }
  }
  const DecimalMark other = other_mark(mark_);
  const bool grouped = contains(cell, symbol_of(other));
  const bool marked = grouped || contains(cell, symbol_of(mark_));
  auto time = read_time(cell, mark_);
  has_whole_ = has_whole_ || (time && !marked && time->value.sign() != 0);
  if (!marked || (time && (given_ || (needs(mark_) && (!grouped || grouped_))))) {
    return time;
  }
  auto otherwise = read_time(cell, other);
  if (!time && otherwise && given_) {
    refuse("{} does not fit --decimal {}", shown(cell), name_of(mark_));
  }
  if (time.has_value() != otherwise.has_value()) {
    needs(time ? mark_ : other).see(place, cell);
  } else if (time && time->value != otherwise->value) {
    (grouped ? grouped_ : decimal_).see(place, cell);
  }
  return time ? time : otherwise;
}

void NumberColumn::merge(const NumberColumn& other) {
  merge_each(needs_, other.needs_);
  decimal_.merge(other.decimal_);
  grouped_.merge(other.grouped_);
  years_.merge(other.years_);
  has_whole_ = has_whole_ || other.has_whole_;
}

bool NumberColumn::learn(const NumberColumn& earlier) {
  if (needs_[0] || needs_[1]) {
    return false;
  }
  needs_ = earlier.needs_;
  if (needs(DecimalMark::point) || !needs(DecimalMark::comma)) {
    return false;
  }
  mark_ = DecimalMark::comma;
  return earlier.decimal_ || earlier.grouped_;
}

void NumberColumn::conclude(const TableHead& head, std::vector<std::string>& warnings) const {
  if (needs_[0] && needs_[1]) {
    const DecimalMark first =
        needs_[0].place < needs_[1].place ? DecimalMark::point : DecimalMark::comma;
    const DecimalMark second = other_mark(first);
    refuse("{}: {} needs a decimal {}, but {} in {} needs a decimal {}; a column must keep to one",
           needs(second).where(), shown(needs(second).cell), name_of(second),
           shown(needs(first).cell), needs(first).where(), name_of(first));
  }
  years_.warn_of(warnings, "a year, as in {}, is assumed to have 365 days");
  const Witness& doubt = grouped_ ? grouped_ : decimal_;
  if (const Witness& proof = needs(mark_); proof || !doubt) {
    if (grouped_) {
      warn(warnings, "{}: {} is read as thousands, since {} in {} needs a decimal {}",
           grouped_.where(), shown(grouped_.cell), shown(proof.cell), proof.where(),
           name_of(mark_));
    }
  } else if (grouped_ || comma_likely(head)) {
    refuse(
        "{}: {} is ambiguous, and no other cell shows whether its {} marks decimals or thousands; "
        "name the decimal mark with --decimal point or --decimal comma",
        doubt.where(), shown(doubt.cell), grouped_ ? "comma" : "point");
  } else if (has_whole_) {
    doubt.warn_of(warnings, "{} is read with a decimal point; for thousands give --decimal comma");
  }
}

}  // namespace consched::input
