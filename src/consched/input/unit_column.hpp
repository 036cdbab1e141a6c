#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "consched/input/columns.hpp"

namespace consched::input {

/// A column that seems to give each time its unit, as in a table of "value,unit".
std::optional<std::size_t> find_unit_column(const TableHead& head, const Selection& selection);

/// Follows a column of units down the rows.
class UnitColumn {
 public:
  UnitColumn(const TableHead& head, std::size_t column) : head_(head), column_(column) {}

  /// The seconds in the row's unit. Throws InputError if it has none.
  Rational seconds(const Row& row) const;

  /// Throws InputError once the unit changes: the numbers alone would be compared across units.
  void require_unchanged(const Row& row);

 private:
  const TableHead& head_;
  std::size_t column_;
  std::string first_;
};

}  // namespace consched::input
