#include "consched/formula/sweep.hpp"

#include <fmt/format.h>

#include <atomic>
#include <set>

namespace consched::formula {
namespace {

struct SweptFormula {
  Text whole;
  Term term;
};

SweptFormula add_column(Sweep& table, const std::string& text) {
  const Text whole = kept(text);
  input::Parser parser(*whole);
  const std::string label(parser.take_label());
  Term term = parser.formula();
  parser.require_end();
  warn_of_products(term, table.variables, table.warnings);
  table.columns.push_back({label.empty() ? fmt::format("f{}", table.columns.size() + 1) : label,
                           std::string(term.text), !label.empty()});
  return {whole, std::move(term)};
}

void require_distinct_names(const Sweep& table) {
  std::set<std::string> taken(table.variables.begin(), table.variables.end());
  for (const Sweep::Column& column : table.columns) {
    for (const char* suffix : {"", "_lower", "_upper"}) {
      if (!taken.insert(column.name + suffix).second) {
        throw InputError(fmt::format("two columns would be called {}; name a formula as NAME=...",
                                     in_quotes(column.name + suffix)));
      }
    }
  }
}

std::vector<Assignment> grid_of(const Variables& variables) {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (!Range{variables.kind(i)}.is_finite()) {
      throw InputError(
          fmt::format("--for {0}: a sweep needs a grid with a step or a list, as in {0}=5..200:5 "
                      "or {0}=1,2,4{1}",
                      variables.names()[i],
                      variables.kind(i) == Range::Kind::atoms ? "; atoms is for attack" : ""));
    }
  }
  auto points = variables.every_point(most_grid_points);
  if (!points) {
    throw InputError(
        fmt::format("the grid has more points than the limit of {}", most_grid_points));
  }
  if (points->empty()) {
    throw InputError("the grid has no point: a range is empty or undefined throughout");
  }
  return std::move(*points);
}

void account_for_undefined(Sweep& table, std::size_t column, const Variables& variables) {
  const auto lacks = [&](const Sweep::Row& row) { return row.cells[column].undefined.has_value(); };
  const auto first = std::ranges::find_if(table.rows, lacks);
  if (first == table.rows.end()) {
    return;
  }
  const auto count = std::ranges::count_if(table.rows, lacks);
  const Undefined why = first->cells[column].undefined.value_or(Undefined());
  const std::string formula = in_quotes(table.columns[column].formula);
  const std::string place = first->at.empty() ? "" : ", as at " + variables.text_of(first->at);
  if (count == std::ssize(table.rows)) {
    why.raise(fmt::format("{} is undefined at every point{}: ", formula, place));
  }
  table.warnings.push_back(fmt::format("{} is undefined at {} of {} points{}: {}", formula, count,
                                       table.rows.size(), place, why.reason));
}

}  // namespace

Sweep sweep(const std::vector<std::string>& formulas, const std::vector<std::string>& variables,
            int digits, const Progress& progress) {
  if (formulas.empty() || formulas.size() > most_formulas) {
    throw InputError(fmt::format("a sweep takes from 1 formula to the limit of {}", most_formulas));
  }
  const Variables declared(variables);
  Sweep table{.variables = declared.names(), .warnings = declared.warnings()};
  std::vector<SweptFormula> parsed;
  parsed.reserve(formulas.size());
  for (const std::string& text : formulas) {
    parsed.push_back(add_column(table, text));
  }
  require_distinct_names(table);
  for (Assignment& at : grid_of(declared)) {
    table.rows.push_back({std::move(at), std::vector<Sweep::Cell>(parsed.size())});
  }

  const std::size_t total = table.rows.size() * parsed.size();
  std::vector<std::vector<std::string>> warnings(total);
  std::atomic<std::size_t> done = 0;
  const auto fill = [&](std::size_t index) {
    Sweep::Row& row = table.rows[index / parsed.size()];
    Sweep::Cell& cell = row.cells[index % parsed.size()];
    const auto& [whole, term] = parsed[index % parsed.size()];
    Scope scope(declared.context(), whole, row.at);
    cell.undefined = attempt([&] { cell.figure = settled(scope.figure(term), digits); });
    warnings[index] = std::move(scope.warnings);
    if (progress) {
      progress(++done, total);
    }
  };
  // The first row reads the files and works out the constants, for which it has every thread.
  for (std::size_t index = 0; index < parsed.size(); ++index) {
    fill(index);
  }
  parallel_for(total - parsed.size(), [&](std::size_t i, std::size_t) { fill(parsed.size() + i); });

  for (const auto& some : warnings) {
    add_warnings(table.warnings, some);
  }
  for (std::size_t column = 0; column < parsed.size(); ++column) {
    account_for_undefined(table, column, declared);
  }
  return table;
}

}  // namespace consched::formula
