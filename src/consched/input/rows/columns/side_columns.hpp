#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "consched/input/rows/columns/columns.hpp"

namespace consched::input {

/// Warnings about columns that are not read, but seem to change what a row means: a count of the
/// rows that it stands for, a flag for censoring, or the name of what was measured.
std::vector<std::string> doubts_from_side_columns(const TableHead& head,
                                                  const ChosenColumns& chosen);

}  // namespace consched::input
