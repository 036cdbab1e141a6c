#include "consched/input/load.hpp"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <sstream>

#include "consched/input/duration.hpp"
#include "consched/input/expression.hpp"
#include "consched/number/error.hpp"
#include "consched/number/parse.hpp"

namespace consched {

// Clean comma- or pipe-separated files only.
LoadedAdvice load_advice(const std::string& text, const ReadOptions& options, const Progress&) {
  std::ifstream file(text);
  if (text != "-" && !file) {
    const input::Expression expression = input::parse_expression(text);
    return {expression.advice,
            {.source = text, .used = expression.points, .in_seconds = expression.in_seconds}};
  }
  Reading reading{.source = text, .column = "column " + options.column};
  std::vector<std::string> names;
  const auto index = [&](const std::string& name) {
    const auto found = std::ranges::find(names, name);
    return static_cast<std::size_t>(found != names.end() ? found - names.begin()
                                    : name.empty()       ? 0
                                                         : parse_rational(name).to_long() - 1);
  };
  std::vector<Atom> atoms;
  for (std::string line; std::getline(text == "-" ? std::cin : file, line);) {
    std::vector<std::string> cells;
    std::istringstream stream(line);
    const char delimiter = line.find('|') == std::string::npos ? ',' : '|';
    for (std::string cell; std::getline(stream, cell, delimiter);) {
      cells.push_back(cell);
    }
    if (names.empty()) {
      names = cells;
      if (!input::read_time(cells.at(0), DecimalMark::point)) {
        continue;
      }
    }
    if (std::ranges::any_of(options.where, [&](const RowFilter& filter) {
          return cells.at(index(filter.column)) != filter.value;
        })) {
      ++reading.excluded;
    } else if (const Rational time = parse_duration(cells.at(index(options.column))); time == 0) {
      reading.reasons["zero"] = ++reading.skipped;
    } else {
      ++reading.used;
      atoms.push_back(
          {time, options.weights.empty() ? 1 : parse_rational(cells.at(index(options.weights)))});
    }
  }
  return {Points(std::move(atoms)), reading};
}

}  // namespace consched
