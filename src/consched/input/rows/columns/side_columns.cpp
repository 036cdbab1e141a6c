#include "consched/input/rows/columns/side_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/rows/columns/heading.hpp"

namespace consched::input {
namespace {

std::set<std::string> distinct_cells(const TableHead& head, std::size_t column) {
  std::set<std::string> cells;
  for (const SampleRow& row : head.rows) {
    if (row.kind(column) != CellKind::empty) {
      cells.insert(folded(row.cell(column)));
    }
  }
  return cells;
}

bool all_among(const std::set<std::string>& cells, std::string_view words) {
  return std::ranges::all_of(cells,
                             [&](const std::string& cell) { return is_one_of(cell, words); });
}

bool may_mark_events(const std::string& name, const std::set<std::string>& cells,
                     const std::string& time_name) {
  // R's survival data have time and status, coded 0 and 1 or 1 and 2.
  const bool as_in_r = name == "status" && time_name == "time";
  const bool named = is_one_of(name,
                               "event events observed event_observed cens censor censored "
                               "is_censored preempted interrupted evicted");
  return (as_in_r && all_among(cells, "1 2")) ||
         ((as_in_r || named) && all_among(cells, "0 1 0.0 1.0 true false t f yes no"));
}

/// Lines of a key and its value, as Grid Engine's qacct prints them, have the headings in a column.
bool holds_headings(const std::set<std::string>& cells) {
  return std::ranges::any_of(cells, [](const auto& c) { return Heading(c).names_duration(); }) &&
         std::ranges::any_of(cells,
                             [](const auto& c) { return !Heading(c).names_other(true).empty(); });
}

std::string side_doubt(const TableHead& head, const ChosenColumns& chosen, std::size_t column) {
  const std::string name = folded(head.names[column]);
  const std::set<std::string> cells = distinct_cells(head, column);
  if (cells.size() < 2) {
    return "";
  }
  // A table of counts names each time once.
  if (!chosen.weight && is_one_of(name, "count counts n num number jobs runs") &&
      count_kinds(head.rows, column).times == head.rows.size() &&
      distinct_cells(head, chosen.time.index).size() == head.rows.size()) {
    return "may say how often each time occurs, but every row counts once; --weights takes it";
  }
  if (chosen.events.empty() && may_mark_events(name, cells, folded(head.name(chosen.time.index)))) {
    return "may mark censored rows, but every row counts as an interruption; --event says which do";
  }
  if (is_one_of(name, "metric measure measurement variable statistic quantity") ||
      all_among(cells, "real user sys") ||
      ((is_one_of(name, "key field") || name.empty()) && holds_headings(cells))) {
    return "names several measures, whose values are pooled; --where picks one";
  }
  return "";
}

}  // namespace

std::vector<std::string> doubts_from_side_columns(const TableHead& head,
                                                  const ChosenColumns& chosen) {
  std::vector<std::string> doubts;
  for (std::size_t column = 0; column < head.names.size(); ++column) {
    if (std::ranges::count(chosen.indices, column) == 0) {
      if (const std::string doubt = side_doubt(head, chosen, column); !doubt.empty()) {
        doubts.push_back(fmt::format("{} {}", head.label(column), doubt));
      }
    }
  }
  return doubts;
}

}  // namespace consched::input
