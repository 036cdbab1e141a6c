#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "consched/formula/writers/writers.hpp"
#include "consched/number/print.hpp"
#include "consched/output/markup.hpp"
#include "consched/output/plot/chart.hpp"

namespace consched::formula {
namespace {

constexpr std::size_t most_lines = 24;

const std::string& heading_of(const Sweep::Column& column) {
  return column.named ? column.name : column.formula;
}

std::string sweep_text(const Sweep& sweep, int digits) {
  std::vector<std::vector<std::string>> lines{sweep.variables};
  std::ranges::transform(sweep.columns, std::back_inserter(lines[0]), heading_of);
  for (const Sweep::Row& row : sweep.rows) {
    std::vector<std::string>& line = lines.emplace_back();
    std::ranges::transform(row.at, std::back_inserter(line), &Binding::text);
    for (const Sweep::Cell& cell : row.cells) {
      line.push_back(cell.undefined ? "undefined" : figure_text(cell.figure, digits));
    }
  }
  std::vector<std::size_t> widths(lines[0].size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      widths[i] = std::max(widths[i], line[i].size());
    }
  }
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      text += fmt::format("{:<{}}   ", line[i], widths[i]);
    }
    text += line.back() + "\n";
  }
  return text;
}

/// A number is a decimal, since no reader of CSV knows fractions.
std::string csv_field(const Binding& binding, int digits) {
  if (const Real* number = std::get_if<Real>(&binding.value)) {
    const std::string exact = binding.fraction() ? binding.text() : "/";
    return exact.find('/') == std::string::npos
               ? exact
               : print(settled(*number, digits).value_or(0), digits).nearest;
  }
  const std::string* const word = std::get_if<std::string>(&binding.value);
  const std::string text = word != nullptr ? *word : binding.text();
  std::string quoted = "\"";
  for (const char c : text) {
    quoted.append(c == '"' ? 2 : 1, c);
  }
  return text.find_first_of(",\"\r\n") == std::string::npos ? text : quoted + '"';
}

std::string sweep_csv(const Sweep& sweep, int digits) {
  std::vector<std::string> fields = sweep.variables;
  for (const Sweep::Column& column : sweep.columns) {
    fields.push_back(fmt::format("{0},{0}_lower,{0}_upper", column.name));
  }
  std::string text = fmt::format("{}\n", fmt::join(fields, ","));
  for (const Sweep::Row& row : sweep.rows) {
    fields.clear();
    for (const Binding& binding : row.at) {
      fields.push_back(csv_field(binding, digits));
    }
    for (const auto& [figure, undefined] : row.cells) {
      if (figure) {
        const PrintedNumber number = print(*figure, digits);
        fields.insert(fields.end(), {number.nearest, number.lower, number.upper});
      } else {
        fields.insert(fields.end(), 3, undefined ? "nan" : "inf");
      }
    }
    text += fmt::format("{}\n", fmt::join(fields, ","));
  }
  return text;
}

/// A row takes one line, and is written at once, so that a large grid is never held as a tree.
std::string sweep_json(const Sweep& sweep, int digits) {
  const auto line_of = [](const Json& json) {
    std::string line = json.line();
    line.pop_back();
    return line;
  };
  std::vector<Json> columns;
  columns.reserve(sweep.columns.size());
  for (const Sweep::Column& column : sweep.columns) {
    columns.push_back(Json::object({{"name", column.name}, {"formula", column.formula}}));
  }
  std::string text = fmt::format(
      "{{\n  \"schema\": 1,\n  \"variables\": {},\n  \"formulas\": {},\n  \"rows\": [\n",
      line_of(std::vector<Json>(sweep.variables.begin(), sweep.variables.end())), line_of(columns));
  for (const Sweep::Row& row : sweep.rows) {
    std::vector<Json> values;
    values.reserve(row.cells.size());
    for (const Sweep::Cell& cell : row.cells) {
      values.push_back(cell.undefined ? Json() : figure_json(cell.figure, digits));
    }
    text += fmt::format("    {}{}\n",
                        line_of(Json::object({{"at", assignment_json(sweep.variables, row.at)},
                                              {"values", values}})),
                        &row == &sweep.rows.back() ? "" : ",");
  }
  return text + "  ]\n}\n";
}

/// The numeric variable with the most values.
std::size_t abscissa_of(const Sweep& sweep) {
  std::optional<std::size_t> chosen;
  std::size_t most = 0;
  for (std::size_t i = 0; i < sweep.variables.size(); ++i) {
    std::set<std::string> values;
    bool numeric = true;
    for (const Sweep::Row& row : sweep.rows) {
      values.insert(row.at[i].text());
      numeric = numeric && std::holds_alternative<Real>(row.at[i].value);
    }
    if (numeric && values.size() > most) {
      chosen = i;
      most = values.size();
    }
  }
  if (!chosen) {
    throw InputError("a plot needs a variable that ranges over numbers");
  }
  return *chosen;
}

/// What tells a line from the others: its formula, and the values of the other variables.
std::string line_name(const Sweep& sweep, const Sweep::Row& row, std::size_t column,
                      std::size_t abscissa) {
  std::vector<std::string> parts;
  if (sweep.columns.size() > 1 || row.at.size() == 1) {
    parts.push_back(heading_of(sweep.columns[column]));
  }
  for (std::size_t i = 0; i < row.at.size(); ++i) {
    if (i != abscissa) {
      parts.push_back(sweep.variables[i] + " = " + row.at[i].text());
    }
  }
  return verbatim(fmt::format("{}", fmt::join(parts, ", ")));
}

std::string sweep_plot(const Sweep& sweep) {
  const std::size_t abscissa = abscissa_of(sweep);
  const bool single = sweep.columns.size() == 1;
  Chart chart{.x = {verbatim(sweep.variables[abscissa])},
              .y = {single ? verbatim(heading_of(sweep.columns[0])) : ""}};
  for (const Sweep::Row& row : sweep.rows) {
    const double x = std::get<Real>(row.at[abscissa].value).enclose(64).approximate();
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      const std::string name = line_name(sweep, row, column, abscissa);
      auto trace = std::ranges::find(chart.traces, name, &Trace::name);
      if (trace == chart.traces.end()) {
        trace = chart.traces.insert(trace, {name, Mark::line, chart.traces.size()});
      }
      if (chart.traces.size() > most_lines) {
        throw InputError(fmt::format(
            "the plot would have more lines than the limit of {}: one for each formula and each "
            "value of the variables other than {}",
            most_lines, sweep.variables[abscissa]));
      }
      const Figure& figure = row.cells[column].figure;
      trace->points.push_back({x, figure ? figure->enclose(64).approximate() : std::nan("")});
    }
  }
  for (Trace& trace : chart.traces) {
    std::ranges::sort(trace.points, {}, &PlotPoint::x);
    trace.mark = trace.points.size() <= 40 ? Mark::marked_line : Mark::line;
  }
  std::vector<std::string> headings;
  std::ranges::transform(sweep.columns, std::back_inserter(headings), heading_of);
  return draw_charts(
      {chart}, wide_canvas,
      fmt::format("{} against {}", fmt::join(headings, "; "), sweep.variables[abscissa]));
}

}  // namespace

std::string written(const Sweep& sweep, std::string_view format, int digits) {
  if (format == "svg") {
    return sweep_plot(sweep);
  }
  if (format == "csv") {
    return sweep_csv(sweep, digits);
  }
  return format == "json" ? sweep_json(sweep, digits) : sweep_text(sweep, digits);
}

}  // namespace consched::formula
