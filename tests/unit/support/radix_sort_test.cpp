#include "consched/support/radix_sort.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "consched/number/random.hpp"

namespace consched {
namespace {

TEST(RadixSort, AgreesWithAComparisonSort) {
  Random random(1);
  for (const std::size_t count : {0U, 47U, 48U, 1000U, 30000U}) {
    // Clusters within clusters make it recurse.
    for (const std::uint64_t mask : {UINT64_MAX, 0x7UL, 0xC0000003000000FFUL, 0UL}) {
      std::vector<std::array<std::uint64_t, 2>> items(count);
      for (auto& item : items) {
        item = {random.next() & mask, random.next() >> 40U};
      }
      auto expected = items;
      auto scratch = items;
      std::sort(expected.begin(), expected.end());
      radix_sort(std::span(items), std::span(scratch));
      ASSERT_TRUE(std::ranges::is_sorted(items, {}, [](const auto& item) { return item[0]; }));
      std::sort(items.begin(), items.end());
      ASSERT_TRUE(items == expected) << count << " items under the mask " << mask;
    }
  }
}

}  // namespace
}  // namespace consched
