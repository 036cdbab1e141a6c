#include "consched/input/number_column.hpp"

#include <fmt/core.h>

#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/numeral.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

std::string_view name_of(DecimalMark mark) {
  return mark == DecimalMark::point ? "point" : "comma";
}

}  // namespace

std::optional<TimeValue> NumberColumn::read(const std::string& cell, const Row& row) {
  auto time = read_time(cell, mark_);
  if (time) {
    if (!given_) {
      note(cell, row, time->value);
    }
    return time;
  }
  if (!read_time(cell, other_mark(mark_))) {
    return std::nullopt;
  }
  if (given_) {
    throw InputError(fmt::format("{} does not fit --decimal {}", shown(cell), name_of(mark_)));
  }
  if (proof_) {
    throw InputError(fmt::format(
        "{} needs a decimal {}, but {} in {} needs a decimal {}; a column must keep to one",
        shown(cell), name_of(other_mark(mark_)), shown(proof_->cell), proof_->place,
        name_of(mark_)));
  }
  mark_ = other_mark(mark_);
  proof_ = {row.place(), cell};
  decimal_.reset();
  grouped_.reset();
  throw ReadAgain();
}

void NumberColumn::note(const std::string& cell, const Row& row, const Rational& value) {
  const bool grouped = contains(cell, symbol_of(other_mark(mark_)));
  if (!grouped && !contains(cell, symbol_of(mark_))) {
    has_whole_ = has_whole_ || value.sign() != 0;
    return;
  }
  if (proof_ && (!grouped || grouped_)) {
    return;
  }
  const auto other = read_time(cell, other_mark(mark_));
  if (other && other->value == value) {
    return;
  }
  std::optional<Witness>& doubt = grouped ? grouped_ : decimal_;
  if (std::optional<Witness>& first = other ? doubt : proof_; !first) {
    first = {row.place(), cell};
  }
}

void NumberColumn::finish(const std::function<bool()>& comma_likely,
                          std::vector<std::string>& warnings) const {
  if (proof_) {
    if (grouped_) {
      warnings.push_back(fmt::format(
          "{}: {} is read as thousands, since {} in {} needs a decimal {}", grouped_->place,
          shown(grouped_->cell), shown(proof_->cell), proof_->place, name_of(mark_)));
    }
    return;
  }
  const std::optional<Witness>& doubt = grouped_ ? grouped_ : decimal_;
  if (!doubt) {
    return;
  }
  if (grouped_ || comma_likely()) {
    throw InputError(fmt::format(
        "{}: {} is ambiguous, and no other cell shows whether its {} marks decimals or thousands; "
        "name the decimal mark with --decimal point or --decimal comma",
        doubt->place, shown(doubt->cell), grouped_ ? "comma" : "point"));
  }
  if (has_whole_) {
    warnings.push_back(
        fmt::format("{}: {} is read with a decimal point; for thousands give --decimal comma",
                    doubt->place, shown(doubt->cell)));
  }
}

}  // namespace consched::input
