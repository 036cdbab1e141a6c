#include "consched/input/columns.hpp"

#include <fmt/core.h>

#include <array>
#include <functional>
#include <numeric>

#include "consched/input/cursor.hpp"
#include "consched/input/encoding.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/unit_column.hpp"
#include "consched/support/error.hpp"
#include "consched/support/suggestion.hpp"

namespace consched::input {
namespace {

using Columns = std::vector<std::size_t>;

bool is_column_number(std::string_view text) {
  return !text.empty() && text.size() < 10 && std::ranges::all_of(text, is_digit);
}

std::string without_joiners(std::string text) {
  std::erase_if(text, [](char c) { return contains(" _-", c); });
  return text;
}

/// Each column by its name, or else by its first value.
std::string listing(const TableHead& head, const Columns& columns) {
  constexpr std::size_t most_listed = 30;
  std::string text;
  for (const std::size_t i : std::span(columns).first(std::min(columns.size(), most_listed))) {
    const auto example = std::ranges::find_if(
        head.rows, [&](const Row& row) { return i < row.cells.size() && !row.cells[i].empty(); });
    text += fmt::format("{}{}", text.empty() ? "" : ", ", i + 1);
    if (!head.names[i].empty()) {
      text += " " + shown(head.names[i]);
    } else if (example != head.rows.end()) {
      text += fmt::format(" (such as {})", shown(example->cells[i]));
    }
  }
  return columns.size() > most_listed
             ? fmt::format("{} and {} more", text, columns.size() - most_listed)
             : text;
}

std::string listing(const TableHead& head) {
  Columns all(head.names.size());
  std::iota(all.begin(), all.end(), 0);
  return listing(head, all);
}

std::string suggestion(const TableHead& head, const std::string& wanted) {
  std::vector<std::string> names = head.names;
  // A name is suggested as it stands, so it must be fit for a one-line message.
  std::erase_if(names, [](const std::string& name) {
    return name.empty() || shown(name) != "'" + name + "'";
  });
  return is_column_number(wanted) ? "" : did_you_mean(wanted, names);
}

std::size_t find_column(const TableHead& head, const std::string& wanted, std::string_view flag) {
  const bool numbered = is_column_number(wanted);
  if (const std::size_t number = numbered ? std::stoul(wanted) : 0;
      number >= 1 && number <= head.names.size()) {
    return number - 1;
  }
  const Columns found = matching_columns(head.names, wanted);
  if (found.size() == 1) {
    return found.front();
  }
  if (!found.empty()) {
    throw InputError(fmt::format("{} {} fits several columns: {}; give the number", flag,
                                 shown(wanted), listing(head, found)));
  }
  const bool unnamed = std::ranges::all_of(head.names, &std::string::empty);
  throw InputError(fmt::format(
      "{}: there is no column {}{}; the columns are {}{}", flag, shown(wanted),
      unnamed && !numbered ? ", as no header was found" : "", listing(head),
      std::ranges::all_of(head.names, is_utf8) ? suggestion(head, wanted)
                                               : "; if those look wrong, name the --encoding"));
}

/// 0, 1, 2, ... or 1, 2, 3, ...
bool counts_rows(const TableHead& head, std::size_t column) {
  const auto holds = [&](std::size_t row, std::size_t number) {
    return column < head.rows[row].cells.size() &&
           head.rows[row].cells[column] == std::to_string(number);
  };
  const std::size_t first = holds(0, 0) ? 0 : 1;
  for (std::size_t row = 0; row < head.rows.size(); ++row) {
    if (!holds(row, first + row)) {
      return false;
    }
  }
  return head.rows.size() > 1;
}

bool names_identifier(const std::string& name) {
  const std::string text = folded(name);
  return is_one_of(text, "id jobid pid index idx no nr row #") || text.ends_with("_id") ||
         text.ends_with(" id") || text.ends_with(".id");
}

/// A clock time beside a bare date is likely the time of day.
bool follows_date(const TableHead& head, std::size_t column) {
  const SampleRow& row = head.rows.front();
  return column > 0 && column < row.cells.size() && contains(row.cells[column], ':') &&
         row.kinds[column - 1] == CellKind::timestamp && !contains(row.cells[column - 1], ':');
}

std::size_t only_time_column(const TableHead& head, const Selection& selection) {
  Columns numeric;
  Columns timestamps;
  Columns filled;
  const Columns taken = selection.columns();
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    const ColumnCounts counts = count_kinds(head.rows, i);
    const bool blank = counts.times + counts.timestamps + counts.texts == 0;
    const bool unused =
        blank && head.names[i].empty() && std::ranges::all_of(head.rows, [&](const SampleRow& row) {
          return i >= row.kinds.size() || row.kinds[i] == CellKind::empty;
        });
    if (unused || std::find(taken.begin() + 1, taken.end(), i) != taken.end()) {
      continue;
    }
    filled.push_back(i);
    // pandas and R write the row number first, under an empty name.
    const bool index = i == 0 && head.names.size() > 1 && head.names[0].empty() &&
                       !head.names[1].empty() && counts_rows(head, 0);
    // A column that is blank so far may hold the times further down.
    if (!index && (blank || counts.mostly(counts.times))) {
      numeric.push_back(i);
    } else if (counts.mostly(counts.timestamps)) {
      timestamps.push_back(i);
    }
  }
  if (filled.size() <= 1 && (!filled.empty() || head.names.size() == 1)) {
    return filled.empty() ? 0 : filled.front();
  }
  const std::string spans = timestamps.size() < 2 ? ""
                                                  : fmt::format(", or --start and --end among {}",
                                                                listing(head, timestamps));
  if (numeric.size() > 1) {
    throw InputError(fmt::format("several columns could hold the times: {}; choose with --column{}",
                                 listing(head, numeric), spans));
  }
  if (numeric.empty() || names_identifier(head.names[numeric[0]]) ||
      follows_date(head, numeric[0]) ||
      (numeric[0] == filled[0] && counts_rows(head, numeric[0]))) {
    throw InputError(
        fmt::format("no column clearly holds times; the columns are {}; choose with --column{}",
                    listing(head), spans));
  }
  return numeric.front();
}

}  // namespace

std::string TableHead::label(std::size_t column) const {
  return fmt::format("column {}{}", column + 1,
                     names[column].empty() ? "" : fmt::format(" ({})", shown(names[column])));
}

std::vector<std::size_t> Selection::columns() const {
  Columns all{time};
  for (const auto& column : {start, weight, unit}) {
    if (column) {
      all.push_back(*column);
    }
  }
  for (const Filter& filter : filters) {
    all.push_back(filter.column());
  }
  return all;
}

Selection select_columns(const TableHead& head, const ReadOptions& options) {
  if (head.names.size() > most_columns) {
    throw InputError(fmt::format("has more columns than the limit of {}", most_columns));
  }
  if (head.rows.empty()) {
    throw InputError(head.names.empty() || head.names.front().empty()
                         ? "holds no rows of data"
                         : fmt::format("holds no rows of data below the header {}", listing(head)));
  }
  Selection selection;
  if (!options.weights.empty()) {
    selection.weight = find_column(head, options.weights, "--weights");
  }
  if (!options.unit_column.empty()) {
    selection.unit = find_column(head, options.unit_column, "--unit-column");
  }
  for (const RowFilter& wanted : options.where) {
    const std::size_t column = find_column(head, wanted.column, "--where");
    const auto same = std::ranges::find(selection.filters, column, &Filter::column);
    (same == selection.filters.end() ? selection.filters.emplace_back(column) : *same)
        .allow(wanted.value);
  }
  if (!options.start.empty()) {
    selection.start = find_column(head, options.start, "--start");
    selection.time = find_column(head, options.end, "--end");
  } else if (!options.column.empty()) {
    selection.time = find_column(head, options.column, "--column");
  } else {
    selection.time = only_time_column(head, selection);
  }
  if (!selection.unit && !options.unit && !selection.start) {
    selection.unit = find_unit_column(head, selection);
  }
  return selection;
}

std::vector<std::string> requested_names(const ReadOptions& options) {
  std::vector<std::string> names{options.column, options.weights, options.start, options.end,
                                 options.unit_column};
  for (const RowFilter& filter : options.where) {
    names.push_back(filter.column);
  }
  std::erase_if(names, [](const auto& name) { return name.empty() || is_column_number(name); });
  return names;
}

std::vector<std::size_t> matching_columns(const std::vector<std::string>& names,
                                          const std::string& wanted) {
  const std::string key = folded(wanted);
  const std::array<std::function<bool(const std::string&)>, 4> tiers{
      [&](const std::string& name) { return name == wanted; },
      [&](const std::string& name) { return folds_to(name, key); },
      [&](const std::string& name) {
        return without_joiners(folded(name)) == without_joiners(key);
      },
      [&](const std::string& name) { return folded(name).ends_with("." + key); },
  };
  Columns found;
  for (const auto* tier = tiers.begin(); tier != tiers.end() && found.empty(); ++tier) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!names[i].empty() && (*tier)(names[i])) {
        found.push_back(i);
      }
    }
  }
  return found;
}

ColumnCounts count_kinds(std::span<const SampleRow> rows, std::size_t column) {
  ColumnCounts counts;
  for (const SampleRow& row : rows) {
    const CellKind kind = column < row.kinds.size() ? row.kinds[column] : CellKind::empty;
    counts.times += kind == CellKind::time ? 1U : 0U;
    counts.timestamps += kind == CellKind::timestamp ? 1U : 0U;
    counts.texts += kind == CellKind::text ? 1U : 0U;
  }
  return counts;
}

}  // namespace consched::input
