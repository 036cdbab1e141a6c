#pragma once

#include <cstddef>

// docs/input.md lists these beside the product's other limits.

namespace consched::input {

/// Levels of mix in an expression, and of arrays and objects in JSON.
constexpr std::size_t most_nesting = 100;
constexpr std::size_t most_expression_bytes = std::size_t{16} << 20U;
constexpr std::size_t most_expression_families = 1000;

/// One line of a table, one row with its quoted line breaks, or one JSON string.
constexpr std::size_t most_line_bytes = std::size_t{1} << 20U;
constexpr std::size_t most_columns = 20'000;
constexpr std::size_t most_rows = 150'000'000;
/// Rows with weights, or beside a time that is no short decimal, are held as fractions.
constexpr std::size_t most_fraction_rows = 5'000'000;
constexpr std::size_t most_fraction_bytes = std::size_t{256} << 20U;
/// Text from a pipe, from gzip or in another encoding is held in memory.
constexpr std::size_t most_held_bytes = std::size_t{1} << 30U;
/// So is one JSON row, or a JSON document that is a single object.
constexpr std::size_t most_held_json_values = 5'000'000;

}  // namespace consched::input
