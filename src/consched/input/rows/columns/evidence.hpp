#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "consched/input/options.hpp"
#include "consched/input/rows/columns/table.hpp"

// Whether a column holds lifetimes, as far as its name and its first cells show.

namespace consched::input {

/// The one column outside `taken` that could. Throws InputError, with the columns and the flags to
/// choose from, if there is none or there are several.
std::size_t time_column(const TableHead& head, const std::vector<std::size_t>& taken,
                        const ReadOptions& options);

/// Warnings about the column that is read, be it `asked` for or not.
std::vector<std::string> doubts_about(const TableHead& head, std::size_t column, bool asked,
                                      const ReadOptions& options);

/// A warning if the start of a span looks like a Unix time in another unit than `--unit`.
std::vector<std::string> doubts_about_span(const TableHead& head, std::size_t start,
                                           const ReadOptions& options);

}  // namespace consched::input
