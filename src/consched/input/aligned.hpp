#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "consched/input/dialect.hpp"

namespace consched::input {

/// Appends the cells of a line of aligned columns. Returns false if a word lies across a cut.
bool split_aligned(std::string_view line, const Dialect& dialect, std::vector<std::string>& cells);

/// Cuts at the positions that are blank in every line. Each cell has a name in the first line.
std::vector<std::size_t> find_cuts(const std::vector<std::string>& lines);

}  // namespace consched::input
