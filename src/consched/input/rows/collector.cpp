#include "consched/input/rows/collector.hpp"

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/columns/heading.hpp"

namespace consched::input {

Collector::Collector(const TableHead& head, const ChosenColumns& chosen, const ReadOptions& options)
    : head_(&head),
      options_(&options),
      chosen_(chosen),
      unit_(options.unit),
      clock_(options.clock ? options.clock : clock_named_by(head.names[chosen.time.index])),
      time_numbers_(options.decimal),
      weight_numbers_(options.decimal),
      spans_(options) {
  if (const std::string& name = head.names[chosen.time.index]; kind_of(name) == CellKind::text) {
    header_ = name;
  }
  for (const auto* values : {&head.missing, &options.missing}) {
    for (const std::string& value : *values) {
      missing_.emplace_back(value);
      numbers_count_ &= value.starts_with('-') || std::ranges::none_of(value, is_digit);
    }
  }
  if (chosen.unit) {
    units_.emplace(head, *chosen.unit);
  }
}

void Collector::add(const Batch& batch, Times& times) {
  const bool unfiltered = chosen_.where.empty() && chosen_.events.empty() && !chosen_.steps;
  const bool times_only = chosen_.indices.size() == 1 && !chosen_.weight && !chosen_.start;
  auto total = batch.found.totals.begin();
  std::size_t i = 0;
  try {
    for (; i < batch.size(); ++i) {
      const std::size_t until = total == batch.found.totals.end() ? batch.size() : total->first;
      if (unfiltered) {
        i = times_only ? add_run(batch, i, until, times.interruptions)
                       : add_unfiltered(batch, i, until, times.interruptions);
      }
      if (i < batch.size()) {
        add_row(batch[i], i == until ? &(total++)->second : nullptr, times);
      }
    }
  } catch (const InputError& error) {
    refuse("{}: {}", batch.place(i).str(), error.what());
  }
  skipped_[comment] += batch.found.commented_out;
  skipped_[record] += batch.found.other_records;
  if (const Witness& odd = batch.found.ragged; odd.place && !first_[ragged]) {
    first_[ragged].set(batch.origin + *odd.place, odd.cell);
  }
}

/// What add_row does with the usual cells where nothing else is read. Returns the first other row.
[[gnu::noinline]] std::size_t Collector::add_run(const Batch& batch, std::size_t from,
                                                 std::size_t until, PointsBuilder& builder) {
  const std::string_view* const first = batch.cells(0) + from;
  const std::string_view* const end = batch.cells(0) + until;
  const std::string_view* cell = first;
  // Reading and placing in separate loops lets the processor work on more rows at once.
  const std::span<Decimal> times = run_;
  for (bool full = true; full && cell != end;) {
    const std::string_view* const stop = cell + std::min(end - cell, std::ssize(times));
    Decimal* next = times.data();
    if (const Decimal unit = usual_unit_; unit.digits != 0) {
      cell = time_numbers_.read_run(cell, stop, [&next, unit](Decimal time) {
        const bool fits = !__builtin_mul_overflow(time.digits, unit.digits, &next->digits);
        next->exponent = time.exponent + unit.exponent;
        next += fits ? 1 : 0;
        return fits;
      });
    }
    for (long seconds = 0;
         usual_clocks_ && cell != stop && (seconds = plain_clock_seconds(*cell)) > 0; ++cell) {
      *next++ = {static_cast<std::uint64_t>(seconds), 0};
    }
    for (const Decimal time : std::span(times.data(), next)) {
      builder.add(time);
    }
    full = cell == stop;
  }
  used_ += static_cast<std::size_t>(cell - first);
  return from + static_cast<std::size_t>(cell - first);
}

/// The filter before the general rules: it takes a positive time in a form of which those have
/// already taken note.
[[gnu::always_inline]] inline bool Collector::read_quickly(const Row& row, Decimal& time) const {
  const std::string_view cell = row[chosen_.time];
  if (chosen_.start) {
    return numbers_count_ && spans_.read_quickly(row[*chosen_.start], cell, time);
  }
  if (const long seconds = usual_clocks_ ? plain_clock_seconds(cell) : 0; seconds > 0) {
    time = {static_cast<std::uint64_t>(seconds), 0};
    return true;
  }
  if (usual_unit_.digits == 0 || !time_numbers_.read_quickly(cell, time)) {
    return false;
  }
  time.exponent += usual_unit_.exponent;
  return !__builtin_mul_overflow(time.digits, usual_unit_.digits, &time.digits);
}

/// The same as add_run, for spans and weights.
[[gnu::noinline]] std::size_t Collector::add_unfiltered(const Batch& batch, std::size_t from,
                                                        std::size_t until, PointsBuilder& builder) {
  const std::optional<Column> weights = chosen_.weight;
  std::size_t i = from;
  for (Decimal time, weight; i < until; ++i) {
    const Row row = batch[i];
    if (!read_quickly(row, time) ||
        (weights && !weight_numbers_.read_quickly(row[*weights], weight))) {
      break;
    }
    weights ? builder.add(time, weight) : builder.add(time);
  }
  used_ += i - from;
  return i;
}

[[gnu::always_inline]] inline void Collector::add_row(const Row& row, const std::string_view* total,
                                                      Times& times) {
  if (chosen_.steps && chosen_.steps->is_step(row)) {
    ++skipped_[step];
    return;
  }
  const bool event = pass_all(chosen_.events, row);
  if (!pass_all(chosen_.where, row)) {
    ++excluded_;
    return;
  }
  Decimal time;
  Decimal weight;
  if (total != nullptr || !read_quickly(row, time) ||
      (chosen_.weight && !weight_numbers_.read_quickly(row[*chosen_.weight], weight))) {
    add_any(row, total, event, times);
    return;
  }
  PointsBuilder& builder = count_used(row, !event, times);
  chosen_.weight ? builder.add(time, weight) : builder.add(time);
}

[[gnu::noinline]] void Collector::add_any(const Row& row, const std::string_view* total, bool event,
                                          Times& times) {
  std::string_view cell = row[chosen_.time];
  Skip skip = why_no_time(cell);
  if (skip == none && total != nullptr) {
    if (!options_->totals) {
      refuse(
          "{} may label a total of other rows; give --totals skip to leave such rows out, or "
          "--totals keep to read them as data",
          shown(*total));
    }
    skip = summary;
  }
  if (skip = skip == none && chosen_.start ? why_no_time(row[*chosen_.start]) : skip;
      skip != none) {
    ++skipped_[skip];
    return;
  }
  const bool marked = cell.back() == '+' && !chosen_.start && take_mark(row, cell, event);
  const std::optional<Amount> time =
      chosen_.start ? spans_.read(row[*chosen_.start], cell, row.place) : time_in(row, cell);
  if (!time || time->sign() == 0) {
    ++skipped_[time ? zero : unset];
    return;
  }
  const Amount weight = chosen_.weight ? weight_in(row, *chosen_.weight) : 1;
  if (weight.sign() == 0) {
    ++skipped_[weightless];
    return;
  }
  PointsBuilder& builder = count_used(row, marked || !event, times);
  if (!time->fits() || !weight.fits()) {
    builder.add(time->rational(), weight.rational());
  } else {
    chosen_.weight ? builder.add(time->decimal(), weight.decimal()) : builder.add(time->decimal());
  }
}

/// Returns where the row's time belongs.
[[gnu::always_inline]] inline PointsBuilder& Collector::count_used(const Row& row, bool censored,
                                                                   Times& times) {
  ++used_;
  censored_ += censored ? 1 : 0;
  for (const Filter& filter : chosen_.events) {
    if (filter.saw_no_value() && censored) [[unlikely]] {
      first_[blank_event].see(row.place, "");
    }
  }
  return censored ? times.censored : times.interruptions;
}

[[gnu::always_inline]] inline Collector::Skip Collector::why_no_time(std::string_view cell) const {
  if (cell.empty()) {
    return empty;
  }
  if (!header_.empty() && cell.back() == header_.back() && cell.ends_with(header_) &&
      plain_cell(cell) == plain_cell(header_)) {
    return header;
  }
  if (is_digit(cell.front()) && numbers_count_) {
    return none;
  }
  const std::string plain = plain_cell(cell);
  const auto names_it = [&](const Pattern& value) { return value.resembles(plain); };
  if (plain.empty()) {
    return empty;
  }
  return is_na(plain) || std::ranges::any_of(missing_, names_it) ? na : none;
}

/// Takes the mark of a censored time off the cell.
bool Collector::take_mark(const Row& row, std::string_view& cell, bool event) {
  if (head_->cuts_cells && contains(cell, ':')) {
    refuse("{} is cut short; have sacct print it whole with -P", shown(cell));
  }
  if (event && !chosen_.events.empty()) {
    first_[marked_event].see(row.place, cell);
  }
  return take_censor_mark(cell);
}

inline Amount Collector::time_in(const Row& row, std::string_view cell) {
  if (Decimal number; time_numbers_.read_quickly(cell, number)) {
    return with_unit(number, row);
  }
  auto time = time_numbers_.read(cell, row.place);
  if (!time) {
    refuse_time(row);
  }
  if (time->value.sign() < 0) {
    refuse("the time {} is negative; if it stands for none, give --missing", shown(cell));
  }
  if (time->form == TimeValue::Form::bare) {
    return time->value.sign() == 0 ? 0 : with_unit(time->value, row);
  }
  in_seconds_ = true;
  usual_clocks_ = numbers_count_ && time->form == TimeValue::Form::clock;
  if (time->has_two_parts() && time->value.sign() != 0) {
    shows_minutes_ |= time->form == TimeValue::Form::minutes_seconds;
    first_[two_parts].see(row.place, cell);
    return time->value * (clock_ == ClockParts::hours_minutes ? 60 : 1);
  }
  return std::move(time->value);
}

inline Amount Collector::with_unit(const Amount& number, const Row& row) {
  if (numbers_count_ && !units_ && (!unit_ || unit_->fits())) {
    usual_unit_ = unit_ ? unit_->decimal() : Decimal{1, 0};
  }
  if (unit_) {
    return number * *unit_;
  }
  if (units_ && !options_->unit_column.empty()) {
    in_seconds_ = true;
    return number * units_->seconds(row);
  }
  if (units_) {
    units_->watch(row);
  }
  first_[bare].see(row.place, "");
  return number;
}

inline Amount Collector::weight_in(const Row& row, Column column) {
  const std::string_view cell = row[column];
  if (Decimal number; weight_numbers_.read_quickly(cell, number)) {
    return number;
  }
  const auto weight = weight_numbers_.read_share(cell, row.place);
  if (!weight) {
    refuse("the weight {} in {} is not a number", shown(cell), head_->label(column.index));
  }
  if (weight->sign() < 0) {
    refuse("the weight {} is negative", shown(cell));
  }
  return *weight;
}

void Collector::refuse_time(const Row& row) const {
  const std::string_view cell = row[chosen_.time];
  const auto [line, item] = Place(row.place);
  std::string_view hint;
  if (kind_of(cell) == CellKind::timestamp) {
    hint = "; for the span between two timestamps give --start and --end";
  } else if (item == 0 && head_->names[chosen_.time.index].empty() &&
             line < std::min(head_->rows.back().place.line, head_->rows.front().place.line + 10)) {
    hint = "; if the table starts further down, give --skip-lines";
  } else if (std::ranges::none_of(cell, is_digit)) {
    hint = "; if it stands for no time, name it with --missing";
  }
  refuse("{} in {} is not a number or a duration{}", shown(cell), head_->label(chosen_.time.index),
         hint);
}

void Collector::merge(const Collector& other) {
  merge_each(chosen_.where, other.chosen_.where);
  merge_each(chosen_.events, other.chosen_.events);
  if (chosen_.steps && other.chosen_.steps) {
    chosen_.steps->unsure.merge(other.chosen_.steps->unsure);
  }
  if (units_ && other.units_) {
    units_->merge(*other.units_);
  }
  time_numbers_.merge(other.time_numbers_);
  weight_numbers_.merge(other.weight_numbers_);
  spans_.merge(other.spans_);
  used_ += other.used_;
  censored_ += other.censored_;
  excluded_ += other.excluded_;
  std::ranges::transform(skipped_, other.skipped_, skipped_.begin(), std::plus());
  in_seconds_ |= other.in_seconds_;
  shows_minutes_ |= other.shows_minutes_;
  merge_each(first_, other.first_);
}

bool Collector::learn(const Collector& earlier) {
  bool wrong = time_numbers_.learn(earlier.time_numbers_);
  wrong |= weight_numbers_.learn(earlier.weight_numbers_);
  wrong |= spans_.learn(earlier.spans_);
  for (const auto filters : {&ChosenColumns::where, &ChosenColumns::events}) {
    for (std::size_t i = 0; i < (chosen_.*filters).size(); ++i) {
      wrong |= (chosen_.*filters)[i].learn((earlier.chosen_.*filters)[i]);
    }
  }
  return wrong;
}

}  // namespace consched::input
