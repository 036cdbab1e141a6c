#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

// Searches that look at many bytes at once, and so read past the ends of their text by up to
// `scan_padding` bytes. A Window provides that room.

namespace consched::input {

constexpr std::size_t scan_padding = 80;

/// The 32 bytes from index n are all ones in their last n.
constexpr auto tail_masks = [] {
  std::array<char, 64> bytes{};
  std::fill(bytes.begin() + 32, bytes.end(), static_cast<char>(-1));
  return bytes;
}();

/// A text of up to sixteen bytes, with zeros before it.
[[gnu::always_inline]] inline std::array<std::uint64_t, 2> as_words(std::string_view text) {
  std::array<std::uint64_t, 2> words{};
  std::array<std::uint64_t, 2> masks{};
  std::memcpy(words.data(), text.data() + text.size() - 16, 16);
  std::memcpy(masks.data(), tail_masks.data() + 16 + text.size(), 16);
  return {words[0] & masks[0], words[1] & masks[1]};
}

/// Bit i tells whether byte i of the sixteen at `bytes` is one of `wanted`, once it has the bits
/// of `Set`. Those of a space make a capital letter small.
template <char Set = 0, typename... Chars>
[[gnu::always_inline]] inline std::uint64_t find_in_16(const char* bytes, Chars... wanted) {
#ifdef __SSE2__
  const __m128i block =
      _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes)) | _mm_set1_epi8(Set);
  return static_cast<unsigned>(
      _mm_movemask_epi8((_mm_cmpeq_epi8(block, _mm_set1_epi8(wanted)) | ...)));
#else
  std::uint64_t bits = 0;
  for (unsigned i = 0; i < 16; ++i) {
    bits |= std::uint64_t{(((bytes[i] | Set) == wanted) || ...)} << i;
  }
  return bits;
#endif
}

template <typename... Chars>
[[gnu::always_inline]] inline std::uint64_t find_in_64(const char* bytes, Chars... wanted) {
  return find_in_16(bytes, wanted...) | find_in_16(bytes + 16, wanted...) << 16U |
         find_in_16(bytes + 32, wanted...) << 32U | find_in_16(bytes + 48, wanted...) << 48U;
}

/// The same for the bytes that are below `bound` or not ASCII.
inline std::uint64_t find_below_in_64(const char* bytes, char bound) {
  std::uint64_t bits = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
  for (unsigned i = 0; i < 64; i += 16) {
    const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + i));
    bits |=
        static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmplt_epi8(block, _mm_set1_epi8(bound))))
        << i;
  }
#else
  for (unsigned i = 0; i < 64; ++i) {
    bits |= std::uint64_t{static_cast<signed char>(bytes[i]) < bound} << i;
  }
#endif
  return bits;
}

inline unsigned lowest_bit(std::uint64_t bits) {
  return static_cast<unsigned>(std::countr_zero(bits));
}

/// The first of `wanted` from `at` on, or else `end`.
template <typename... Chars>
[[gnu::always_inline]] inline const char* find_first(const char* at, const char* end,
                                                     Chars... wanted) {
  for (; at < end; at += 16) {
    if (const std::uint64_t found = find_in_16(at, wanted...); found != 0) {
      return std::min(at + lowest_bit(found), end);
    }
  }
  return end;
}

}  // namespace consched::input
