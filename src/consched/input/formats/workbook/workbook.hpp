#pragma once

#include <string>

#include "consched/input/bytes/source.hpp"
#include "consched/input/formats/text/dialect.hpp"

namespace consched::input {

/// A sheet as a text table, in which line n is its row n.
struct Sheet {
  std::string name;
  Source text;
  Dialect dialect;
  /// How many rows that are not empty are hidden, by a filter or by hand.
  std::size_t hidden_rows = 0;
};

/// Whether the bytes are an .xlsx file.
bool is_workbook(const Source& source);

/// The sheet of this name or number, or with neither the only one that holds a table. Throws
/// InputError with a list of the sheets if there is no such one.
Sheet sheet_of(const Source& workbook, const std::string& wanted);

}  // namespace consched::input
