#pragma once

#include <string>
#include <string_view>

#include "consched/input/columns.hpp"

namespace consched::input {

// Totals that stand between the rows of a table. Those below it are the footer's.

/// Whether a trimmed cell reads like "Subtotal", "Total for May" or a spreadsheet's "East Total".
/// Every such cell holds the letters "total", in either case.
bool is_total_label(std::string_view cell);

/// The row's first text outside the columns that --where tests, if that labels it as a total and
/// the row has a time to count. Otherwise null.
const std::string* total_label(const Row& row, const Selection& selection);

/// Whether such rows are to be asked about or left out.
bool watches_totals(const TableHead& head, const Selection& selection, const ReadOptions& options);

}  // namespace consched::input
