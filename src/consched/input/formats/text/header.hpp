#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "consched/input/formats/text/sample.hpp"
#include "consched/input/options.hpp"

namespace consched::input {

struct Header {
  /// The row that names the columns.
  std::optional<SampleRow> names;
  /// Indices into the sample's rows: those below `title_end` stand above the table, and those from
  /// `first_data` on are its data.
  std::size_t title_end = 0;
  std::size_t first_data = 0;
};

/// Tells titles, names and units from data. In doubt a row counts as data, so that a damaged first
/// row is an error and is not dropped.
Header find_header(const Sample& sample, const ReadOptions& options);

}  // namespace consched::input
