#include "consched/input/rows/columns/table.hpp"

#include <numeric>

#include "consched/input/cursor.hpp"
#include "consched/input/message.hpp"
#include "consched/input/values/time_value.hpp"

namespace consched::input {

SampleRow::SampleRow(std::vector<std::string> texts, Place where)
    : cells(std::move(texts)), place(where) {
  for (const std::string& text : cells) {
    kinds.push_back(kind_of(text));
  }
}

std::optional<double> SampleRow::number(std::size_t column) const {
  try {
    const auto time =
        read_time(kind(column) == CellKind::time ? cell(column) : "", DecimalMark::point);
    return time ? std::optional(time->value.rational().approximate()) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

ColumnCounts count_kinds(std::span<const SampleRow> rows, std::size_t column) {
  const auto count = [&](CellKind kind) {
    return static_cast<std::size_t>(
        std::ranges::count(rows, kind, [&](auto& row) { return row.kind(column); }));
  };
  return {count(CellKind::time), count(CellKind::timestamp), count(CellKind::text)};
}

std::string TableHead::label(std::size_t column) const {
  return fmt::format("column {}{}", column + 1,
                     names[column].empty() ? "" : fmt::format(" ({})", shown(names[column])));
}

std::string TableHead::name(std::size_t column) const {
  return names[column].empty() ? std::to_string(column + 1) : as_utf8(names[column]);
}

std::string TableHead::listing(std::vector<std::size_t> columns) const {
  if (columns.empty()) {
    columns.resize(names.size());
    std::iota(columns.begin(), columns.end(), 0);
  }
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

bool holds_durations(const TableHead& head, std::size_t column) {
  const auto durations = std::ranges::count_if(head.rows, [&](const SampleRow& row) {
    return row.kind(column) == CellKind::time &&
           lower_case(row.cell(column)).find_first_of(":dhmswy") != std::string::npos;
  });
  return count_kinds(head.rows, column).mostly(static_cast<std::size_t>(durations));
}

}  // namespace consched::input
