#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "consched/advice/points/points.hpp"
#include "consched/input/bytes/scan.hpp"

// Vector code for the commonest numbers. The text must lie in a Window.

namespace consched::input {

/// For read_digits, where there is no mark to step over.
constexpr unsigned no_mark = 32;

/// The value of the `count` digits before `end`, leaving out the byte before the last `decimals` of
/// them. They fill at most `Blocks` times sixteen bytes. Returns false for anything but digits, and
/// for a value of 10^19 or more.
template <unsigned Blocks>
[[gnu::always_inline]] inline bool read_digits(const char* end, unsigned count, unsigned decimals,
                                               std::uint64_t& value) {
  constexpr std::uint64_t eight_digits = 100'000'000;
#ifdef __SSE2__
  const auto load = [](const char* bytes) {
    return _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
  };
  __m128i strays = _mm_setzero_si128();
  const auto fours = [&](std::ptrdiff_t back) __attribute__((always_inline)) {
    const char* masks = tail_masks.data() + 32 - back;
    const __m128i after = load(masks + decimals);
    const __m128i joined =
        (load(end - back) & after) | _mm_andnot_si128(after, load(end - back - 1));
    const __m128i digits = (joined ^ _mm_set1_epi8('0')) & load(masks + count);
    // Adding 118 sets the top bit of every byte above 9.
    strays |= _mm_adds_epu8(digits, _mm_set1_epi8(118));
    const __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(1 + (10 << 8))), 8);
    return _mm_madd_epi16(pairs, _mm_set1_epi32(100 + (1 << 16)));
  };
  const __m128i low = fours(16);
  const __m128i eights = _mm_madd_epi16(_mm_packs_epi32(low, Blocks == 1 ? low : fours(32)),
                                        _mm_set1_epi32(10000 + (1 << 16)));
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(eights);
  value = (halves[0] & UINT32_MAX) * eight_digits + (halves[0] >> 32U);
  if constexpr (Blocks == 2) {
    value += (halves[1] >> 32U) * eight_digits * eight_digits;
    if ((halves[1] & UINT32_MAX) != 0 || halves[1] >> 32U >= 1000) {
      return false;
    }
  }
  return _mm_movemask_epi8(strays) == 0;
#else
  value = 0;
  for (unsigned left = count; left > 0; --left) {
    const auto digit = static_cast<unsigned char>(*(end - left - (left > decimals ? 1 : 0)) - '0');
    if (digit > 9 || value >= 100 * eight_digits * eight_digits) {
      return false;
    }
    value = 10 * value + digit;
  }
  return true;
#endif
}

[[gnu::always_inline]] inline bool read_any_digits(const char* end, unsigned count,
                                                   unsigned decimals, std::uint64_t& value) {
  return count <= 16 ? read_digits<1>(end, count, decimals, value)
                     : read_digits<2>(end, count, decimals, value);
}

/// What a plain number can show about its column's decimal mark, as bits.
enum class Shape : unsigned {
  other = 0,
  whole = 1,
  /// Like 1.234, where the mark could set off thousands.
  doubtful = 2,
  decimal = 4,
};

/// Reads digits with at most one `mark`, no sign and no exponent.
[[gnu::always_inline]] inline Shape read_fixed_point(const char* begin, const char* end, char mark,
                                                     Decimal& result) {
  if (static_cast<std::size_t>(end - begin) - 1 >= 32) {
    return Shape::other;
  }
  const auto length = static_cast<unsigned>(end - begin);
  // A mark beyond the sixteenth byte is met as a stray among the digits.
  const unsigned whole = lowest_bit(find_in_16(begin, mark) | std::uint64_t{1} << length);
  if (whole == length) {
    result.exponent = 0;
    return read_any_digits(end, length, no_mark, result.digits) ? Shape::whole : Shape::other;
  }
  const unsigned decimals = length - whole - 1;
  if (length == 1 || !read_any_digits(end, length - 1, decimals, result.digits)) {
    return Shape::other;
  }
  result.exponent = -static_cast<int>(decimals);
  // In arithmetic, since the length of the whole part varies too much for a branch.
  const unsigned doubtful = static_cast<unsigned>(decimals == 3) &
                            static_cast<unsigned>(whole - 1 < 3) &
                            static_cast<unsigned>(*begin != '0');
  return static_cast<Shape>(4U >> doubtful);
}

/// The same with an exponent of up to three digits: "1.5e-07".
[[gnu::noinline]] inline std::pair<Shape, Decimal> read_scientific(std::string_view text,
                                                                   char mark) {
  const char* letter = find_first(text.begin(), text.end(), 'e', 'E');
  Decimal result;
  const Shape shape =
      letter == text.end() ? Shape::other : read_fixed_point(text.begin(), letter, mark, result);
  if (shape == Shape::other) {
    return {};
  }
  const bool negative = letter[1] == '-';
  const auto count =
      static_cast<unsigned>(text.end() - letter - (negative || letter[1] == '+' ? 2 : 1));
  std::uint64_t exponent = 0;
  if (count - 1 >= 3 || !read_digits<1>(text.end(), count, no_mark, exponent)) {
    return {};
  }
  result.exponent += (negative ? -1 : 1) * static_cast<int>(exponent);
  return {shape == Shape::whole ? shape : Shape::decimal, result};
}

}  // namespace consched::input
