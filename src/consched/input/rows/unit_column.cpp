#include "consched/input/rows/unit_column.hpp"

#include <array>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"
#include "consched/input/values/time_value.hpp"

namespace consched::input {
namespace {

/// Besides the units that are read: those that are not, in English and its neighbours.
bool resembles_unit(const std::string& cell) {
  std::string word = folded(cell);
  word.resize(word.size() - (word.ends_with('.') ? 1 : 0));
  return read_unit(word) ||
         is_one_of(word,
                   "mo month months y yr yrs year years sek sekunde sekunden minuten std stunde "
                   "stunden tag tage seconde secondes mn heure heures jour jours seg segundo "
                   "segundos minuto minutos hora horas dia dias d\u00eda d\u00edas secondo secondi "
                   "minuti ora ore giorno giorni seconden minuut uur dag dagen");
}

/// Under a name that says so, one unit of time is enough: the others may be bytes or months.
bool holds_units(const TableHead& head, std::size_t column, bool named) {
  std::size_t filled = 0;
  std::size_t units = 0;
  for (const SampleRow& row : head.rows) {
    if (!row.cell(column).empty() && row.cells[column] != head.names[column]) {
      ++filled;
      units += resembles_unit(row.cells[column]) ? 1U : 0U;
    }
  }
  return filled > 1 && (named ? units > 0 : units == filled);
}

bool differ(std::string_view a, std::string_view b) {
  const auto unit = read_unit(plain_cell(a));
  return plain_cell(a) != plain_cell(b) && (!unit || unit != read_unit(plain_cell(b)));
}

}  // namespace

std::optional<std::size_t> find_unit_column(const TableHead& head, std::size_t time) {
  // The nearest to the right comes first: in "wait,unit,run,unit" each time has its own.
  for (std::size_t step = 1; step < head.names.size(); ++step) {
    const std::size_t column = (time + step) % head.names.size();
    const std::string name = folded(head.names[column]);
    const bool named = name.ends_with("unit") || name.ends_with("units");
    if ((named || column == time + 1) && holds_units(head, column, named)) {
      return column;
    }
  }
  return std::nullopt;
}

Amount UnitColumn::seconds(const Row& row) const {
  auto unit = read_unit(row[column_]);
  if (unit = unit ? unit : read_unit(plain_cell(row[column_])); unit) {
    return *unit;
  }
  refuse("the unit {} in {} is none of ns, us, ms, s, min, h, d and w", shown(row[column_]),
         head_->label(column_.index));
}

void UnitColumn::watch(const Row& row) {
  if (const std::string_view cell = row[column_]; cell != first_.cell && !cell.empty()) {
    first_.see(row.place, cell);
    if (!changed_ && differ(first_.cell, cell)) {
      changed_.see(row.place, cell);
    }
  }
}

void UnitColumn::merge(const UnitColumn& other) {
  const std::array seen{first_, changed_, other.first_, other.changed_};
  first_.merge(other.first_);
  changed_ = {};
  for (const Witness& witness : seen) {
    if (differ(first_.cell, witness.cell)) {
      changed_.merge(witness);
    }
  }
}

void UnitColumn::require_unchanged() const {
  if (changed_) {
    refuse(
        "{}: {} changes from {} to {}; give --unit-column {} if it holds each time's unit, or "
        "--unit if all times have one unit",
        changed_.where(), head_->label(column_.index), shown(first_.cell), shown(changed_.cell),
        column_.index + 1);
  }
}

}  // namespace consched::input
