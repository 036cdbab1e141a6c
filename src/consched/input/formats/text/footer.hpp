#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "consched/input/formats/text/sample.hpp"

namespace consched::input {

struct Footer {
  /// The offset where the data ends.
  std::size_t begin = 0;
  /// Rows such as "Total,1234".
  std::vector<std::string> summaries;
};

/// Finds row counts such as "(12 rows)" below the data, and with `summaries` totals and averages.
Footer find_footer(const Region& data, const Sample& sample, bool summaries);

}  // namespace consched::input
