#pragma once

#include <cstddef>
#include <optional>

#include "consched/input/formats/text/dialect.hpp"
#include "consched/input/rows/read_rows.hpp"

namespace consched::input {

/// Where the rows of a text table lie, and how they fall into cells.
struct Layout {
  Dialect dialect;
  Region data;
  /// The usual number of cells, and the number up to the last column that has any text.
  std::size_t width = 0;
  std::size_t filled = 0;
  bool named = false;
};

RowSource text_rows(const Layout& layout, const TableHead& head, const ChosenColumns& chosen);

/// Works out the layout of delimited or aligned text, or all but a dialect that is `known`.
Table text_table(Region region, ReadOptions options, const std::optional<Dialect>& known = {});

}  // namespace consched::input
