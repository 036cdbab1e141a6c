#include "consched/input/unit_column.hpp"

#include <fmt/core.h>

#include "consched/input/cursor.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/encoding.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

/// Besides the units that are read: those that are not, in English and its neighbours.
bool resembles_unit(const std::string& cell) {
  std::string word = folded(cell);
  word.resize(word.size() - (word.ends_with('.') ? 1 : 0));
  return unit_seconds(word) ||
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
  for (const Row& row : head.rows) {
    if (column < row.cells.size() && !row.cells[column].empty() &&
        row.cells[column] != head.names[column]) {
      ++filled;
      units += resembles_unit(row.cells[column]) ? 1U : 0U;
    }
  }
  return filled > 1 && (named ? units > 0 : units == filled);
}

bool names_units(const std::string& name) {
  const std::string text = folded(name);
  return text.ends_with("unit") || text.ends_with("units");
}

}  // namespace

std::optional<std::size_t> find_unit_column(const TableHead& head, const Selection& selection) {
  // The nearest to the right comes first: in "wait,unit,run,unit" each time has its own.
  for (std::size_t step = 1; step < head.names.size(); ++step) {
    const std::size_t column = (selection.time + step) % head.names.size();
    const bool named = names_units(head.names[column]);
    if ((named || column == selection.time + 1) && holds_units(head, column, named)) {
      return column;
    }
  }
  return std::nullopt;
}

Rational UnitColumn::seconds(const Row& row) const {
  const std::string cell = plain_cell(row.cells[column_]);
  if (auto unit = unit_seconds(cell)) {
    return std::move(*unit);
  }
  throw InputError(fmt::format("the unit {} in {} is none of ns, us, ms, s, min, h, d and w",
                               shown(cell), head_.label(column_)));
}

void UnitColumn::require_unchanged(const Row& row) {
  const std::string cell = plain_cell(row.cells[column_]);
  if (cell.empty() || cell == first_) {
    return;
  }
  if (first_.empty()) {
    first_ = cell;
  } else if (const auto unit = unit_seconds(cell); !unit || unit != unit_seconds(first_)) {
    throw InputError(
        fmt::format("{} changes from {} to {}; give --unit-column {} if it holds each time's "
                    "unit, or --unit if all times have one unit",
                    head_.label(column_), shown(first_), shown(cell), column_ + 1));
  }
}

}  // namespace consched::input
