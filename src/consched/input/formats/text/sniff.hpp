#pragma once

#include <string>
#include <vector>

#include "consched/input/formats/text/sample.hpp"
#include "consched/input/options.hpp"

namespace consched::input {

/// Finds the dialect of a table from its first rows. Throws InputError where two dialects fit and
/// would give different times.
Sample sniff(const Region& region, const ReadOptions& options, std::vector<std::string>& warnings);

}  // namespace consched::input
