#include "consched/input/rows/columns/columns.hpp"

#include <array>
#include <functional>

#include "consched/input/cursor.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/totals.hpp"
#include "consched/input/rows/unit_column.hpp"

namespace consched::input {
namespace {

using Columns = std::vector<std::size_t>;

bool is_column_number(std::string_view text) { return text.size() < 10 && all_digits(text); }

std::string without_joiners(std::string_view name) {
  std::string text = folded(name);
  std::erase_if(text, [](char c) { return contains(" _-", c); });
  return text;
}

/// A member of the row itself comes before those in its lists.
Columns columns_named(const TableHead& head, const std::string& wanted) {
  Columns found = matching_columns(head.names, wanted);
  if (!found.empty() && found.front() < head.first_inner) {
    std::erase_if(found, [&](std::size_t i) { return i >= head.first_inner; });
  }
  return found;
}

std::size_t find_column(const TableHead& head, const std::string& wanted, std::string_view flag) {
  const bool numbered = is_column_number(wanted);
  if (const std::size_t number = numbered ? std::stoul(wanted) : 0;
      number >= 1 && number <= head.names.size()) {
    return number - 1;
  }
  const Columns found = columns_named(head, wanted);
  if (found.size() == 1) {
    return found.front();
  }
  if (!found.empty()) {
    refuse("{} {} fits several columns: {}; give the number", flag, shown(wanted),
           head.listing(found));
  }
  const bool unnamed = std::ranges::all_of(head.names, &std::string::empty);
  refuse("{}: there is no column {}{}; the columns are {}{}", flag, shown(wanted),
         unnamed && !numbered ? ", as no header was found" : "", head.listing(),
         std::ranges::all_of(head.names, is_utf8) ? (numbered ? "" : nearest(wanted, head.names))
                                                  : "; if those look wrong, name the --encoding");
}

std::vector<Filter> filters_for(const TableHead& head, const std::vector<RowFilter>& wanted,
                                std::string_view flag, ChosenColumns& chosen) {
  std::vector<Filter> filters;
  for (RowFilter one : wanted) {
    // In a=b=3 the column is a=b if there is one, and otherwise a.
    const std::string whole = one.column + (one.negated ? "!=" : "=") + one.value;
    for (std::size_t at = whole.size() - one.value.size(); at < whole.size(); ++at) {
      const bool negated = whole[at - 1] == '!';
      const std::string name = whole.substr(0, at - (negated ? 1 : 0));
      if (whole[at] == '=' && !matching_columns(head.names, name).empty()) {
        one = {name, whole.substr(at + 1), negated};
      }
    }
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
    refuse("has more columns than the limit of {}", most_columns);
  }
  if (head.rows.empty()) {
    const bool headed = !head.names.empty() && !head.names.front().empty();
    refuse("holds no rows of data{}", headed ? " below the header " + head.listing() : "");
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
  } else {
    chosen.time = options.column.empty() ? chosen.include(find_time_column(head, options, chosen))
                                         : named(options.column, "--column");
    if (const auto unit = find_unit_column(head, chosen.time.index);
        unit && !chosen.unit && !options.unit) {
      chosen.unit = chosen.include(*unit);
    }
  }
  chosen.steps = JobSteps::find(head, options, chosen);
  doubt_column(head, options, chosen);
  doubt_rows(head, options, chosen);
  // Where every row is a total, as in the output of a shell's `time`, totals are the data.
  const auto is_total = [&](const SampleRow& row) {
    return total_label(chosen, row.cells.size(), [&](auto i) { return row.cell(i); }).has_value();
  };
  chosen.watches_totals =
      options.totals ? options.totals == Totals::skip : !std::ranges::all_of(head.rows, is_total);
  return chosen;
}

std::string as_argument(const TableHead& head, std::size_t column) {
  const std::string& path = head.names[column];
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || contains("_.-", c); };
  for (const std::string& name : {path.substr(path.rfind('.') + 1), path}) {
    if (is_letter(name[0]) && std::ranges::all_of(name, is_plain) &&
        columns_named(head, name) == Columns{column}) {
      return name;
    }
  }
  return std::to_string(column + 1);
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
      [&](const std::string& name) { return without_joiners(name) == without_joiners(key); },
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
