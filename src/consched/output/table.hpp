#pragma once

#include <string>
#include <vector>

namespace consched {

using TextRow = std::vector<std::string>;

/// Indented, with its columns lined up. A row may have fewer cells than the first, and its last
/// cell then runs on under the later columns.
std::string aligned_table(const std::vector<TextRow>& rows);

}  // namespace consched
