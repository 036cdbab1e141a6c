#include "consched/input/rows/columns/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"

namespace consched::input {

SampleRow::SampleRow(std::vector<std::string> texts, Place where)
    : cells(std::move(texts)), place(where) {
  for (const std::string& text : cells) {
    kinds.push_back(kind_of(text));
  }
}

std::string_view SampleRow::cell(std::size_t column) const {
  return column < cells.size() ? std::string_view(cells[column]) : "";
}

CellKind SampleRow::kind(std::size_t column) const {
  return column < kinds.size() ? kinds[column] : CellKind::empty;
}

std::size_t SampleRow::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, std::string_view()));
}

bool SampleRow::has_value() const { return std::ranges::any_of(kinds, is_value); }

ColumnCounts count_kinds(std::span<const SampleRow> rows, std::size_t column) {
  ColumnCounts counts;
  for (const SampleRow& row : rows) {
    counts.times += row.kind(column) == CellKind::time ? 1U : 0U;
    counts.timestamps += row.kind(column) == CellKind::timestamp ? 1U : 0U;
    counts.texts += row.kind(column) == CellKind::text ? 1U : 0U;
  }
  return counts;
}

std::string TableHead::label(std::size_t column) const {
  return fmt::format("column {}{}", column + 1,
                     names[column].empty() ? "" : fmt::format(" ({})", shown(names[column])));
}

std::string TableHead::name(std::size_t column) const {
  return names[column].empty() ? std::to_string(column + 1) : as_utf8(names[column]);
}

std::string TableHead::listing(const std::vector<std::size_t>& columns) const {
  constexpr std::size_t most_listed = 30;
  std::string text;
  for (const std::size_t i : std::span(columns).first(std::min(columns.size(), most_listed))) {
    const auto example =
        std::ranges::find_if(rows, [&](const SampleRow& row) { return !row.cell(i).empty(); });
    text += fmt::format("{}{}", text.empty() ? "" : ", ", i + 1);
    if (!names[i].empty()) {
      text += " " + shown(names[i]);
    } else if (example != rows.end()) {
      text += fmt::format(" (such as {})", shown(example->cells[i]));
    }
  }
  return columns.size() > most_listed
             ? fmt::format("{} and {} more", text, columns.size() - most_listed)
             : text;
}

std::string TableHead::listing() const {
  std::vector<std::size_t> all(names.size());
  std::iota(all.begin(), all.end(), 0);
  return listing(all);
}

bool holds_durations(const TableHead& head, std::size_t column) {
  const auto durations = std::ranges::count_if(head.rows, [&](const SampleRow& row) {
    return row.kind(column) == CellKind::time &&
           lower_case(row.cell(column)).find_first_of(":dhmsw") != std::string::npos;
  });
  return count_kinds(head.rows, column).mostly(static_cast<std::size_t>(durations));
}

}  // namespace consched::input
