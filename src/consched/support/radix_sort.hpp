#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

namespace consched {

/// Sorts arrays of words by their first. `scratch` must be as long as `items`.
///
/// Two counting passes order them by some 20 bits of the range that they span, which is enough to
/// tell most neighbours apart. The few groups that agree in those bits are sorted in the same way.
template <std::size_t Width>
void radix_sort(std::span<std::array<std::uint64_t, Width>> items,
                std::span<std::array<std::uint64_t, Width>> scratch) {
  constexpr unsigned most_digit_bits = 11;
  const auto earlier = [](const auto& a, const auto& b) { return a[0] < b[0]; };
  if (items.size() < 48) {
    std::sort(items.begin(), items.end(), earlier);
    return;
  }
  std::uint64_t least = UINT64_MAX;
  std::uint64_t most = 0;
  for (const auto& item : items) {
    least = std::min(least, item[0]);
    most = std::max(most, item[0]);
  }
  const auto width_of = [](std::uint64_t x) { return static_cast<unsigned>(std::bit_width(x)); };
  const unsigned bits = std::min(width_of(items.size()) / 2 + 3, most_digit_bits);
  const unsigned shift = std::max(width_of(most - least), 2 * bits) - 2 * bits;
  const std::uint64_t mask = (std::uint64_t{1} << bits) - 1;
  const auto prefix = [least, shift](const auto& item) { return (item[0] - least) >> shift; };

  // Only the counts in use are cleared, which matters for the many small groups.
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init)
  std::array<std::uint32_t, 2U << most_digit_bits> counts;
  const std::span low(counts.data(), mask + 1);
  const std::span high(counts.data() + mask + 1, mask + 1);
  std::fill_n(counts.begin(), 2 * (mask + 1), 0);
  for (const auto& item : items) {
    const std::uint64_t digits = prefix(item);
    ++low[digits & mask];
    ++high[digits >> bits];
  }
  std::exclusive_scan(low.begin(), low.end(), low.begin(), 0U);
  std::exclusive_scan(high.begin(), high.end(), high.begin(), 0U);
  for (const auto item : items) {
    scratch[low[prefix(item) & mask]++] = item;
  }
  for (const auto item : scratch.first(items.size())) {
    items[high[prefix(item) >> bits]++] = item;
  }

  for (auto wrong = std::is_sorted_until(items.begin(), items.end(), earlier);
       wrong != items.end();) {
    const auto elsewhere = [&, own = prefix(*wrong)](const auto& x) { return prefix(x) != own; };
    const auto first = std::find_if(std::reverse_iterator(wrong), items.rend(), elsewhere).base();
    const auto last = std::find_if(wrong, items.end(), elsewhere);
    radix_sort(std::span(first, last), scratch);
    wrong = std::is_sorted_until(last, items.end(), earlier);
  }
}

}  // namespace consched
