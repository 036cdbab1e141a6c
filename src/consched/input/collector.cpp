#include "consched/input/collector.hpp"

#include <fmt/core.h>

#include <utility>

#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/timestamp.hpp"
#include "consched/input/totals.hpp"
#include "consched/support/error.hpp"

namespace consched::input {

namespace {

/// With a filter, only reading the rows can tell.
bool is_hopeless(const TableHead& head, const Selection& selection, std::size_t limit) {
  return selection.filters.empty() && head.has_more_rows_than(limit);
}

}  // namespace

Collector::Collector(const TableHead& head, const Selection& selection, const ReadOptions& options,
                     NumberColumns& numbers)
    : head_(head),
      selection_(selection),
      options_(options),
      numbers_(numbers),
      watches_totals_(watches_totals(head, selection, options)),
      store_([&] { return is_hopeless(head, selection, most_fraction_rows); }) {
  if (selection.unit) {
    units_.emplace(head, *selection.unit);
  }
}

LoadedAdvice Collector::collect(const TableHead& head, const Selection& selection,
                                const ReadOptions& options,
                                const std::function<void(Collector&)>& read) {
  if (is_hopeless(head, selection, selection.weight ? most_fraction_rows : most_rows)) {
    refuse_rows(selection.weight.has_value());
  }
  const NumberColumn fresh(options.decimal);
  NumberColumns numbers{fresh, fresh, fresh};
  while (true) {
    Collector collector(head, selection, options, numbers);
    try {
      read(collector);
    } catch (const NumberColumn::ReadAgain&) {
      continue;
    }
    return collector.finish();
  }
}

bool Collector::keeps(const Row& row) {
  const std::string* loose = nullptr;
  for (const Filter& filter : selection_.filters) {
    const std::string& cell = row.cells[filter.column()];
    const Filter::Match match = filter.match(cell);
    if (match == Filter::Match::none) {
      ++reading_.excluded;
      return false;
    }
    loose = match == Filter::Match::loose ? &cell : loose;
  }
  if (loose != nullptr && is_ascii(*loose)) {
    warn("loose", [&] {
      return fmt::format("{}: --where also keeps the spelling {}", row.place(), shown(*loose));
    });
  }
  return true;
}

void Collector::skip(const std::string& reason, std::size_t count) {
  if (count > 0) {
    reading_.skipped += count;
    reading_.reasons[reason] += count;
  }
}

void Collector::warn(const std::string& topic, const std::function<std::string()>& message) {
  if (topics_.insert(topic).second) {
    reading_.warnings.push_back(message());
  }
}

void Collector::absorb(PointsBuilder samples, std::size_t excluded) {
  reading_.used += samples.size();
  reading_.excluded += excluded;
  store_.absorb(std::move(samples));
}

bool Collector::skips_missing(const std::string& cell) {
  const bool missing = cell.empty() || is_na(cell);
  if (missing) {
    skip(cell.empty() ? "empty" : "NA");
  }
  return missing;
}

void Collector::add(const Row& row, const std::string* total) {
  if (total != nullptr && watches_totals_) {
    if (!options_.totals) {
      throw InputError(
          fmt::format("{}: {} may label a total of other rows; give --totals skip to leave such "
                      "rows out, or --totals keep to read them as data",
                      row.place(), shown(*total)));
    }
    skip("summary");
    return;
  }
  const std::string cell = plain_cell(row.cells[selection_.time]);
  const std::string start = selection_.start ? plain_cell(row.cells[*selection_.start]) : "";
  if (skips_missing(cell) || (selection_.start && skips_missing(start))) {
    return;
  }
  try {
    use(row, cell, start);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", row.place(), error.what()));
  }
  if (reading_.used > most_rows) {
    refuse_rows(false);
  }
}

void Collector::use(const Row& row, const std::string& cell, const std::string& start) {
  std::optional<Rational> time = selection_.start ? span_in(row, start, cell) : time_in(row, cell);
  if (!time || time->sign() == 0) {
    skip(time ? "zero" : "with a placeholder date");
    return;
  }
  if (!selection_.weight) {
    store_.add(std::move(*time), row);
  } else if (Rational weight = weight_in(row); weight.sign() > 0) {
    store_.add(std::move(*time), std::move(weight));
  } else {
    skip("of weight zero");
    return;
  }
  ++reading_.used;
}

Rational Collector::time_in(const Row& row, const std::string& cell) {
  auto time = numbers_.time.read(cell, row);
  if (!time) {
    std::string hint;
    if (kind_of(cell) == CellKind::timestamp) {
      hint = "; for the span between two timestamps give --start and --end";
    } else if (row.item == 0 && row.line < head_.rows.back().line &&
               row.line < head_.rows.front().line + 10 &&
               (row.line == head_.rows.front().line || head_.names[selection_.time].empty())) {
      hint = "; if the table starts further down, give --skip-lines";
    }
    throw InputError(fmt::format("{} in {} is not a number or a duration{}", shown(cell),
                                 head_.label(selection_.time), hint));
  }
  if (time->value.sign() < 0) {
    throw InputError(fmt::format("the time {} is negative", shown(cell)));
  }
  if (time->form == TimeValue::Form::bare) {
    return time->value.sign() == 0 ? Rational() : with_unit(std::move(time->value), row);
  }
  reading_.in_seconds = true;
  if (time->form == TimeValue::Form::two_part_clock && time->value.sign() != 0) {
    if (!options_.clock) {
      throw InputError(fmt::format(
          "{} is ambiguous; say what its two parts are with --clock hh:mm or --clock mm:ss",
          shown(cell)));
    }
    return time->value * (options_.clock == ClockParts::hours_minutes ? 60 : 1);
  }
  return std::move(time->value);
}

Rational Collector::with_unit(Rational number, const Row& row) {
  if (options_.unit) {
    return std::move(number) * *options_.unit;
  }
  if (units_ && !options_.unit_column.empty()) {
    reading_.in_seconds = true;
    return std::move(number) * units_->seconds(row);
  }
  if (units_) {
    units_->require_unchanged(row);
  }
  if (first_bare_.empty()) {
    first_bare_ = row.place();
  }
  return number;
}

Collector::Instant Collector::instant_in(const Row& row, const std::string& cell,
                                         NumberColumn& numbers) const {
  if (auto timestamp = read_timestamp(cell, options_.dates)) {
    if (timestamp->ambiguous) {
      throw InputError(
          fmt::format("the date in {} is ambiguous; give --dates dmy or --dates mdy", shown(cell)));
    }
    return {std::move(timestamp->seconds),
            timestamp->has_zone ? Instant::Kind::zoned : Instant::Kind::local};
  }
  auto number = numbers.read(cell, row);
  if (!number || number->form != TimeValue::Form::bare) {
    throw InputError(fmt::format(
        "{} is neither a number nor a valid date and time such as 2024-05-01T12:00:00+02:00",
        shown(cell)));
  }
  return {std::move(number->value)};
}

std::optional<Rational> Collector::span_in(const Row& row, const std::string& start,
                                           const std::string& end) {
  const Instant from = instant_in(row, start, numbers_.start);
  const Instant to = instant_in(row, end, numbers_.time);
  if (from.kind != to.kind) {
    const bool number = from.kind == Instant::Kind::number || to.kind == Instant::Kind::number;
    throw InputError(fmt::format("{} and {} cannot be compared: only one {}", shown(start),
                                 shown(end), number ? "is a date" : "has a zone offset"));
  }
  const Rational unit = from.kind == Instant::Kind::number ? options_.unit.value_or(0) : 1;
  if (has_placeholder(from.value * unit, to.value * unit)) {
    return std::nullopt;
  }
  if (to.value < from.value) {
    throw InputError(fmt::format("the end {} lies before the start {}", shown(end), shown(start)));
  }
  if (from.kind == Instant::Kind::number) {
    if (!options_.unit) {
      throw InputError(fmt::format(
          "{} is a number, not a date; give its unit: --unit s or ms for Unix time, --unit d for a "
          "spreadsheet's serial dates",
          shown(start)));
    }
    return (to.value - from.value) * unit;
  }
  if (from.kind == Instant::Kind::local) {
    warn("local", [] {
      return "timestamps without a zone offset are taken as they stand: a span across a change of "
             "daylight saving time is off by that change";
    });
  }
  reading_.in_seconds = true;
  return to.value - from.value;
}

Rational Collector::weight_in(const Row& row) {
  const std::size_t column = selection_.weight.value_or(0);
  const std::string cell = plain_cell(row.cells[column]);
  const bool percent = cell.ends_with('%');
  const auto weight = numbers_.weight.read(
      percent ? std::string(trimmed(std::string_view(cell).substr(0, cell.size() - 1))) : cell,
      row);
  if (!weight || weight->form != TimeValue::Form::bare) {
    throw InputError(
        fmt::format("the weight {} in {} is not a number", shown(cell), head_.label(column)));
  }
  if (weight->value.sign() < 0) {
    throw InputError(fmt::format("the weight {} is negative", shown(cell)));
  }
  return weight->value / (percent ? 100 : 1);
}

/// What the delimiter and the other columns suggest, for a column of nothing but "1.234".
bool Collector::comma_likely() const {
  const auto shows = [&](DecimalMark mark) {
    return std::ranges::any_of(head_.rows, [&](const Row& row) {
      return std::ranges::any_of(row.cells,
                                 [&](const std::string& cell) { return needs_mark(cell, mark); });
    });
  };
  return (head_.semicolons || shows(DecimalMark::comma)) && !shows(DecimalMark::point);
}

void Collector::refuse_empty_result() const {
  if (reading_.skipped > 0 || reading_.excluded == 0) {
    throw InputError(
        fmt::format("{} holds no positive time: {}", reading_.column, row_counts(reading_)));
  }
  std::string seen;
  for (const Filter& filter : selection_.filters) {
    std::set<std::string> values;
    std::string list;
    for (const Row& row : head_.rows) {
      if (filter.column() < row.cells.size() && values.size() < 8 &&
          values.insert(row.cells[filter.column()]).second) {
        list += (list.empty() ? "" : ", ") + shown(row.cells[filter.column()]);
      }
    }
    seen += fmt::format("; {} has values such as {}", head_.label(filter.column()), list);
  }
  throw InputError(fmt::format("--where leaves none of the {} rows{}", reading_.excluded, seen));
}

LoadedAdvice Collector::finish() {
  reading_.column = head_.label(selection_.time);
  if (selection_.start) {
    reading_.column = fmt::format("{} to {}", head_.label(*selection_.start), reading_.column);
  }
  if (selection_.weight) {
    reading_.column += ", weighted by " + head_.label(*selection_.weight);
  }
  if (reading_.used == 0) {
    refuse_empty_result();
  }
  if (reading_.used > most_rows) {
    refuse_rows(false);
  }

  for (const NumberColumn* column : {&numbers_.time, &numbers_.start, &numbers_.weight}) {
    column->finish([this] { return comma_likely(); }, reading_.warnings);
  }
  if (reading_.in_seconds && !first_bare_.empty()) {
    reading_.warnings.push_back(fmt::format(
        "{}: a number without a unit, among durations, is read as seconds; --unit changes that",
        first_bare_));
  }
  reading_.in_seconds = reading_.in_seconds || options_.unit;
  return {store_.take_points(), std::move(reading_)};
}

}  // namespace consched::input
