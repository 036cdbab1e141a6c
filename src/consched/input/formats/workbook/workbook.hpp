#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consched/input/bytes/source.hpp"
#include "consched/input/formats/text/dialect.hpp"

namespace consched::input {

/// A file's text. A workbook's sheet is written out as a table in which line n is its row n, and
/// has a dialect and a label such as "sheet 'May'".
struct Sheet {
  std::string label;
  Source text;
  std::optional<Dialect> dialect;
  std::vector<std::string> warnings;
};

/// Whether the bytes are an .xlsx file.
bool is_workbook(const Source& source);

/// The sheet of this name or number, or with neither the only one that holds a table. Throws
/// InputError with a list of the sheets if there is no such one.
Sheet sheet_of(const Source& workbook, const std::string& wanted);

}  // namespace consched::input
