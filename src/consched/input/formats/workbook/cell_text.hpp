#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace consched::input {

/// A workbook stores dates and durations as days, and only a cell's number format tells them apart.
/// A clock, like h:mm, may show a duration, like [h]:mm, or the time of day of a date.
enum class NumberStyle { plain, unknown, date, clock, duration };

NumberStyle builtin_style(std::size_t id);
NumberStyle style_of_format(std::string_view code);

/// A stored double as the reader's other formats would write what the cell shows: a number to the
/// 15 digits that spreadsheets keep, and a duration or a date to the millisecond.
std::string stored_number_text(std::string_view stored, NumberStyle style, bool from_1904);

/// Stored text with its escapes decoded: _x000D_ is a carriage return.
std::string unescaped(std::string_view stored);

}  // namespace consched::input
