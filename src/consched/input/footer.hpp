#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "consched/input/sample.hpp"

namespace consched::input {

struct Footer {
  /// The offset where the data ends.
  std::size_t begin = 0;
  /// Rows such as "Total,1234".
  std::vector<std::string> summaries;
  /// The first of the sampled rows that is labelled as a total but is not at the end, or 0.
  std::size_t inner_total_line = 0;
};

/// Finds the totals, and row counts such as "(12 rows)", below the data.
Footer find_footer(const Region& data, const Sample& sample);

}  // namespace consched::input
