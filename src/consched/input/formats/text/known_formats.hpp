#pragma once

#include <optional>
#include <string>

#include "consched/input/bytes/source.hpp"
#include "consched/input/formats/text/dialect.hpp"
#include "consched/input/rows/columns/table.hpp"

namespace consched::input {

/// A text format that defines its own dialect and names, so that nothing is left to sniff.
struct KnownFormat {
  Region data;
  Dialect dialect;
  /// All but its rows.
  TableHead head;
};

/// ARFF, the Standard Workload Format, LSF's accounting, and key=value records such as PBS's.
std::optional<KnownFormat> known_format(const Region& region);

/// Why text that looks like a table holds no lifetimes, if its format shows that.
std::string doubt_about_text(const Region& region);

}  // namespace consched::input
