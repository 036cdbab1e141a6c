#pragma once

#include <array>
#include <bit>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "consched/input/cursor.hpp"

// Word-wide code for the commonest clock times and timestamps. Where it says no, the general
// parsers decide.

namespace consched::input {

/// Eight bytes such as "12:34:56".
[[gnu::always_inline]] inline bool read_three_pairs(const char* text, char separator,
                                                    std::array<unsigned, 3>& pairs) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  constexpr std::uint64_t between = 0x0000010000010000;
  std::uint64_t word = 0;
  std::memcpy(&word, text, 8);
  word ^= (ones - between) * '0' + between * static_cast<unsigned char>(separator);
  const std::uint64_t joined = 10 * word + (word >> 8U);
  pairs = {static_cast<std::uint8_t>(joined), static_cast<std::uint8_t>(joined >> 24U),
           static_cast<std::uint8_t>(joined >> 48U)};
  // Adding 118 sets the top bit of every byte above 9.
  return std::endian::native == std::endian::little &&
         ((((word + 118 * ones) | word) & 128 * ones) | (word & 255 * between)) == 0;
}

/// HH:MM:SS with hours below `hours`, in seconds; otherwise -1.
[[gnu::always_inline]] inline long clock_seconds(const char* text, unsigned hours) {
  std::array<unsigned, 3> parts{};
  return read_three_pairs(text, ':', parts) && parts[0] < hours && parts[1] < 60 && parts[2] < 60
             ? long{3600 * parts[0] + 60 * parts[1] + parts[2]}
             : -1;
}

/// That, or Slurm's D-HH:MM:SS with fewer than ten days.
[[gnu::always_inline]] inline long plain_clock_seconds(std::string_view text) {
  if (text.size() == 8) {
    return clock_seconds(text.begin(), 100);
  }
  const long seconds = text.size() == 10 && is_digit(text[0]) && text[1] == '-'
                           ? clock_seconds(text.begin() + 2, 24)
                           : -1;
  return seconds < 0 ? -1 : 86400L * (text[0] - '0') + seconds;
}

/// Nineteen bytes such as "2024-05-01T12:00:00" in this century, in seconds since 1970; otherwise
/// -1.
[[gnu::always_inline]] inline long iso_seconds(const char* text) {
  std::array<unsigned, 3> parts{};
  const bool fits = read_three_pairs(text + 2, '-', parts) && text[0] == '2' && text[1] == '0' &&
                    (text[10] == 'T' || text[10] == ' ');
  const std::chrono::year_month_day date{std::chrono::year(2000 + static_cast<int>(parts[0])),
                                         std::chrono::month(parts[1]), std::chrono::day(parts[2])};
  const long seconds = clock_seconds(text + 11, 24);
  return fits && seconds >= 0 && date.ok()
             ? 86400L * std::chrono::sys_days(date).time_since_epoch().count() + seconds
             : -1;
}

}  // namespace consched::input
