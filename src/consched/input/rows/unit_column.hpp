#pragma once

#include <cstddef>
#include <optional>

#include "consched/input/rows/columns/table.hpp"
#include "consched/input/values/amount.hpp"

namespace consched::input {

/// A column that seems to give each time its unit, as in a table of "value,unit".
std::optional<std::size_t> find_unit_column(const TableHead& head, std::size_t time);

/// Follows a column of units down the rows.
class UnitColumn {
 public:
  UnitColumn(const TableHead& head, Column column) : head_(&head), column_(column) {}

  /// The seconds in the row's unit. Throws InputError if it has none.
  Amount seconds(const Row& row) const;

  /// For a unit that is not applied.
  void watch(const Row& row);
  void merge(const UnitColumn& other);
  /// Throws InputError if it changed: the numbers alone would be compared across units.
  void require_unchanged() const;

 private:
  const TableHead* head_;
  Column column_;
  Witness first_;
  Witness changed_;
};

}  // namespace consched::input
