#include "consched/input/rows/columns/columns.hpp"

#include <fmt/format.h>

#include <array>
#include <functional>

#include "consched/input/bytes/encoding.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/rows/columns/evidence.hpp"
#include "consched/input/rows/columns/side_columns.hpp"
#include "consched/input/rows/totals.hpp"
#include "consched/input/rows/unit_column.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

using Columns = std::vector<std::size_t>;

bool is_column_number(std::string_view text) { return text.size() < 10 && all_digits(text); }

std::string without_joiners(std::string text) {
  std::erase_if(text, [](char c) { return contains(" _-", c); });
  return text;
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
                                 shown(wanted), head.listing(found)));
  }
  const bool unnamed = std::ranges::all_of(head.names, &std::string::empty);
  throw InputError(fmt::format(
      "{}: there is no column {}{}; the columns are {}{}", flag, shown(wanted),
      unnamed && !numbered ? ", as no header was found" : "", head.listing(),
      std::ranges::all_of(head.names, is_utf8) ? (numbered ? "" : nearest(wanted, head.names))
                                               : "; if those look wrong, name the --encoding"));
}

std::vector<Filter> filters_for(const TableHead& head, const std::vector<RowFilter>& wanted,
                                std::string_view flag, ChosenColumns& chosen) {
  std::vector<Filter> filters;
  for (const RowFilter& one : wanted) {
    const std::size_t index = find_column(head, one.column, flag);
    const auto same = std::ranges::find_if(
        filters, [&](const Filter& filter) { return filter.column().index == index; });
    (same == filters.end() ? filters.emplace_back(head, chosen.include(index), flag) : *same)
        .add(one.value, one.negated);
  }
  return filters;
}

}  // namespace

Column ChosenColumns::include(std::size_t index) {
  const auto slot = static_cast<std::size_t>(std::ranges::find(indices, index) - indices.begin());
  if (slot == indices.size()) {
    indices.push_back(index);
  }
  return {index, slot};
}

ChosenColumns choose_columns(const TableHead& head, const ReadOptions& options) {
  if (head.names.size() > most_columns) {
    throw InputError(fmt::format("has more columns than the limit of {}", most_columns));
  }
  if (head.rows.empty()) {
    throw InputError(
        head.names.empty() || head.names.front().empty()
            ? "holds no rows of data"
            : fmt::format("holds no rows of data below the header {}", head.listing()));
  }
  ChosenColumns chosen;
  const auto named = [&](const std::string& wanted, std::string_view flag) {
    return chosen.include(find_column(head, wanted, flag));
  };
  if (!options.weights.empty()) {
    chosen.weight = named(options.weights, "--weights");
  }
  if (!options.unit_column.empty()) {
    chosen.unit = named(options.unit_column, "--unit-column");
  }
  chosen.where = filters_for(head, options.where, "--where", chosen);
  chosen.events = filters_for(head, options.events, "--event", chosen);
  if (!options.start.empty()) {
    chosen.start = named(options.start, "--start");
    chosen.time = named(options.end, "--end");
    chosen.warnings = doubts_about_span(head, chosen.start->index, options);
  } else {
    const bool asked = !options.column.empty();
    const std::size_t time = asked ? find_column(head, options.column, "--column")
                                   : time_column(head, chosen.indices, options);
    chosen.time = chosen.include(time);
    chosen.warnings = doubts_about(head, time, asked, options);
    if (!asked) {
      std::ranges::copy(doubts_from_side_columns(head, chosen),
                        std::back_inserter(chosen.warnings));
    }
    if (const auto unit = find_unit_column(head, time); unit && !chosen.unit && !options.unit) {
      chosen.unit = chosen.include(*unit);
    }
  }
  chosen.steps = JobSteps::find(head, options, chosen);
  // Where every row is a total, as in the output of a shell's `time`, totals are the data.
  chosen.watches_totals = options.totals
                              ? options.totals == Totals::skip
                              : !std::ranges::all_of(head.rows, [&](const SampleRow& row) {
                                  return total_label(chosen, row.cells.size(),
                                                     [&](std::size_t i) { return row.cell(i); })
                                      .has_value();
                                });
  return chosen;
}

std::vector<std::string> requested_names(const ReadOptions& options) {
  std::vector<std::string> names{options.column, options.weights, options.start, options.end,
                                 options.unit_column};
  for (const auto* filters : {&options.where, &options.events}) {
    std::ranges::transform(*filters, std::back_inserter(names), &RowFilter::column);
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

}  // namespace consched::input
