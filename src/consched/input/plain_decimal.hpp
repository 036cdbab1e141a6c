#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "consched/input/store.hpp"

// The inner loops of the fast path. They read up to `scan_padding` bytes on either side of the text
// that they are given, and assume a little-endian machine.

namespace consched::input {

constexpr std::size_t scan_padding = 64;

/// Bit i tells whether byte i of the sixteen at `bytes` is one of `wanted`.
template <typename... Chars>
inline std::uint64_t find_in_16(const char* bytes, Chars... wanted) {
#ifdef __SSE2__
  const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
  return static_cast<unsigned>(
      _mm_movemask_epi8((_mm_cmpeq_epi8(block, _mm_set1_epi8(wanted)) | ...)));
#else
  std::uint64_t bits = 0;
  for (unsigned half = 0; half < 2; ++half) {
    constexpr std::uint64_t low = 0x7F7F7F7F7F7F7F7F;
    std::uint64_t word = 0;
    std::memcpy(&word, bytes + 8 * half, 8);
    const auto equal = [&](char c) {
      const std::uint64_t x = word ^ (0x0101010101010101U * static_cast<unsigned char>(c));
      return ~(((x & low) + low) | x | low);
    };
    bits |= ((equal(wanted) | ...) * 0x0002040810204081U >> 56U) << (8 * half);
  }
  return bits;
#endif
}

template <typename... Chars>
inline std::uint64_t find_in_64(const char* bytes, Chars... wanted) {
  return find_in_16(bytes, wanted...) | find_in_16(bytes + 16, wanted...) << 16U |
         find_in_16(bytes + 32, wanted...) << 32U | find_in_16(bytes + 48, wanted...) << 48U;
}

inline unsigned lowest_bit(std::uint64_t bits) {
  return static_cast<unsigned>(std::countr_zero(bits));
}

/// Reads runs of digits eight at a time, and remembers whether it met anything else.
class DigitReader {
 public:
  /// The value of the `count` bytes before `end`, modulo 2^64. At most 24.
  std::uint64_t before(const char* end, unsigned count) {
    if (count <= 8) {
      return word(end, count);
    }
    const std::uint64_t upper = count <= 16 ? word(end - 8, count - 8)
                                            : word(end - 16, count - 16) * eight + word(end - 8, 8);
    return upper * eight + word(end, 8);
  }

  bool all_digits() const { return (strays_ & 0x8080808080808080U) == 0; }

 private:
  static constexpr std::uint64_t eight = 100'000'000;
  static constexpr auto last_bytes = [] {
    std::array<std::uint64_t, 9> masks{};
    for (unsigned count = 1; count <= 8; ++count) {
      masks.at(count) = ~std::uint64_t{0} << (64 - 8 * count);
    }
    return masks;
  }();

  std::uint64_t word(const char* end, unsigned count) {
    std::uint64_t x = 0;
    std::memcpy(&x, end - 8, 8);
    x = (x ^ 0x3030303030303030U) & last_bytes[count];
    // A byte above 9 has its top bit set, or gets it from the addition.
    strays_ |= x | (x + 0x7676767676767676U);
    // Join neighbours: digits into pairs, pairs into fours, fours into one.
    x = (x * (1 + (10U << 8U)) >> 8U) & 0x00FF00FF00FF00FFU;
    x = (x * (1 + (100U << 16U)) >> 16U) & 0x0000FFFF0000FFFFU;
    return x * (1 + (std::uint64_t{10000} << 32U)) >> 32U;
  }

  std::uint64_t strays_ = 0;
};

/// What a plain number can show about its column's decimal mark, as bits.
enum class Shape : unsigned {
  other = 0,
  whole = 1,
  /// Like 1.234, where the mark could set off thousands.
  doubtful = 2,
  decimal = 4,
};

constexpr auto powers_of_ten = [] {
  std::array<std::uint64_t, 20> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) {
    powers.at(i) = 10 * powers.at(i - 1);
  }
  return powers;
}();

/// Reads digits with at most one `mark`, no sign and no exponent, and at most 19 digits in all.
[[gnu::always_inline]] inline Shape read_fixed_point(const char* begin, const char* end, char mark,
                                                     Decimal& result) {
  const auto length = static_cast<std::size_t>(end - begin);
  if (length - 1 >= 20) {
    return Shape::other;
  }
  // A mark beyond the sixteenth byte is met as a stray among the digits.
  const unsigned whole = lowest_bit(find_in_16(begin, mark) | std::uint64_t{1} << length);
  const bool marked = whole < length;
  const unsigned decimals = marked ? static_cast<unsigned>(length) - whole - 1 : 0;
  if (whole + decimals - 1 >= 19) {
    return Shape::other;
  }
  DigitReader reader;
  result.digits = reader.before(begin + whole, whole) * powers_of_ten[decimals];
  result.digits += reader.before(end, decimals);
  result.exponent = -static_cast<int>(decimals);
  // In arithmetic, since the length of the whole part varies too much for a branch.
  const unsigned doubtful = static_cast<unsigned>(decimals == 3) &
                            static_cast<unsigned>(whole - 1 < 3) &
                            static_cast<unsigned>(*begin != '0');
  return reader.all_digits() ? static_cast<Shape>(marked ? 4U >> doubtful : 1U) : Shape::other;
}

/// The forms that read_fixed_point leaves: "1.5e-07", and "0.00012345678901234567".
inline Shape read_scientific(const char* begin, const char* end, char mark, Decimal& result) {
  if (end - begin > 32 || begin == end) {
    return Shape::other;
  }
  const std::uint64_t letters = find_in_16(begin, 'e', 'E') | find_in_16(begin + 16, 'e', 'E')
                                                                  << 16U;
  const char* letter = begin + lowest_bit(letters | std::uint64_t{1} << (end - begin));
  if (letter == end) {
    if (end - begin < 21 || begin[0] != '0' || begin[1] != mark) {
      return Shape::other;
    }
    for (const char* zero = begin + 2; zero < end - 19; ++zero) {
      if (*zero != '0') {
        return Shape::other;
      }
    }
    DigitReader reader;
    result = {reader.before(end, 19), -static_cast<int>(end - begin - 2)};
    return reader.all_digits() ? Shape::decimal : Shape::other;
  }
  const bool negative = letter[1] == '-';
  const auto count = static_cast<unsigned>(end - letter - (negative || letter[1] == '+' ? 2 : 1));
  const Shape shape = read_fixed_point(begin, letter, mark, result);
  if (shape == Shape::other || count - 1 >= 3) {
    return Shape::other;
  }
  DigitReader reader;
  const auto exponent = static_cast<int>(reader.before(end, count));
  if (!reader.all_digits()) {
    return Shape::other;
  }
  result.exponent += negative ? -exponent : exponent;
  return shape == Shape::whole ? shape : Shape::decimal;
}

}  // namespace consched::input
