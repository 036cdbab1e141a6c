#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "consched/advice/points/points.hpp"
#include "consched/input/rows/columns/columns.hpp"

namespace consched::input {

// Totals that stand among the rows of a table. Labelled ones below it are the footer's.

/// Whether a trimmed cell reads like "Subtotal", "Total for May" or a spreadsheet's "East Total".
/// Every such cell holds the letters "total", in either case.
bool is_total_label(std::string_view cell);

/// The next place in a Window's text where such a label may stand, or else `end`.
const char* find_total(const char* at, const char* end);

/// A row's label is its first cell of which this holds: text that --where did not ask for.
bool may_label(const ChosenColumns& chosen, std::size_t column, std::string_view cell);

/// The label of a row of `width` cells, if it is that of a total.
std::optional<std::string_view> total_label(
    const ChosenColumns& chosen, std::size_t width,
    const std::function<std::string_view(std::size_t)>& cell);

/// Whether the latest of at least four rows is the sum of the others, but for rounding. That shows
/// a total with no label, or with one in another language. No row may be censored or weighted.
bool ends_in_a_sum(const Points& rows);

}  // namespace consched::input
