#pragma once

#include <string_view>

#include "consched/input/rows/read_rows.hpp"

namespace consched::input {

/// Whether text that starts like this is meant as JSON, unlike "[1] 3.5" or "[s]".
bool looks_like_json(std::string_view head);

/// An array of rows, JSON Lines, or one object. A row is a value, an array or an object.
Table json_table(const Region& region, const ReadOptions& options);

/// The part of that for one object, which is held in memory. Its lists stand side by side as
/// columns, and a lone member is a list of one.
Table json_document(const Region& region, const ReadOptions& options);

}  // namespace consched::input
