// Formulas over a grid.
#pragma once

#include "consched/formula/variables.hpp"

namespace consched::formula {

constexpr std::size_t most_grid_points = 100'000;
constexpr std::size_t most_formulas = 20;

struct Sweep {
  struct Column {
    /// The name given as in "best=plan(A)", or else f1, f2 and so on.
    std::string name;
    std::string formula;
    bool named = false;
  };
  struct Cell {
    Figure figure;
    std::optional<Undefined> undefined;
  };
  struct Row {
    Assignment at;
    std::vector<Cell> cells;
  };

  std::vector<std::string> variables;
  std::vector<Column> columns;
  std::vector<Row> rows;
  /// One of them counts the cells that are undefined.
  std::vector<std::string> warnings;
};

/// `variables` are as --for takes them. The figures are enclosed closely enough to print `digits`.
/// Throws InputError, also if some formula has no value anywhere on the grid.
Sweep sweep(const std::vector<std::string>& formulas, const std::vector<std::string>& variables,
            int digits, const Progress& progress = {});

}  // namespace consched::formula
