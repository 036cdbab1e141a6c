#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/input/formats/text/dialect.hpp"

namespace consched::input {

/// Finds the cells of a line of aligned columns. Returns false if a word lies across a cut.
bool split_aligned(std::string_view line, const Dialect& dialect,
                   std::vector<std::string_view>& cells);

/// Hands over the key and the value of each word such as "user=ann". Returns whether all are so.
bool for_each_pair(std::string_view line,
                   const std::function<void(std::string_view, std::string_view)>& take_pair);

/// Cuts at the positions that are blank in every line. Each cell has a name in the first line.
std::vector<std::size_t> find_cuts(const std::vector<std::string>& lines);

}  // namespace consched::input
