#pragma once

#include <cstddef>

// docs/limits.md lists these beside the product's others.

namespace consched::input {

/// Levels of parentheses in an expression, and of arrays and objects in JSON.
constexpr std::size_t most_nesting = 100;
constexpr std::size_t most_expression_bytes = std::size_t{16} << 20U;
constexpr std::size_t most_expression_families = 1000;
/// The operators of an expression, and the size of what they give.
constexpr std::size_t most_operations = 1000;
constexpr std::size_t most_operand_bits = 4'000'000;
constexpr long largest_power_of_e = 100'000;
/// The arguments of an expression, and what its numbers may fill.
constexpr std::size_t most_fraction_rows = 5'000'000;
constexpr std::size_t most_fraction_bytes = std::size_t{256} << 20U;

/// One line of a table, one row with its quoted line breaks, or one JSON string.
constexpr std::size_t most_line_bytes = std::size_t{1} << 20U;
constexpr std::size_t most_columns = 20'000;
constexpr std::size_t most_rows = 150'000'000;
constexpr std::size_t most_curve_rows = 1'000'000;
/// What the times and weights that do not fit machine words may fill.
constexpr std::size_t most_long_bytes = std::size_t{2} << 30U;
/// Text that is piped, unpacked or in another encoding is held in memory.
constexpr std::size_t most_held_bytes = std::size_t{1} << 30U;
/// So are the texts that the cells of a workbook share.
constexpr std::size_t most_shared_string_bytes = std::size_t{256} << 20U;
/// So is one JSON row, or a JSON document that is a single object, with the places of its items.
constexpr std::size_t most_json_value_bytes = std::size_t{512} << 20U;
constexpr std::size_t most_json_path_bytes = 4096;
constexpr std::size_t most_json_document_items = 30'000'000;

}  // namespace consched::input
