#include "consched/advice/points/bucket_sort.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "consched/advice/points/words.hpp"
#include "consched/number/random.hpp"

namespace consched {
namespace {

TEST(BucketSort, AgreesWithAComparisonSortWhetherOrNotTheTimesCanBeCounted) {
  Random random(1);
  for (const std::size_t zeros : {0U, 13U, 14U, 16U}) {
    for (const std::uint64_t stray : {0U, 1U, 2U, 1000U}) {
      // All of these lie in the bucket that starts at 42·2^56.
      const std::uint64_t start = 303 * powers_of_ten[16];
      std::vector<std::uint64_t> words(20000);
      for (std::uint64_t& word : words) {
        word = start + random.next() % (6 * powers_of_ten[16 - zeros]) * powers_of_ten.at(zeros);
      }
      words.back() = words.front() + stray;
      std::vector<std::uint64_t> expected = words;
      std::ranges::sort(expected);
      BucketChunks chunks;
      for (std::span rest(words); !rest.empty(); rest = rest.subspan(chunks.back().size())) {
        chunks.push_back(rest.first(std::min<std::size_t>(rest.size(), 1 + random.next() % 500)));
      }
      // With weights, each of which tells its time.
      std::vector<std::uint64_t> pairs;
      for (const std::uint64_t word : words) {
        pairs.insert(pairs.end(), {word, ~word});
      }
      const std::size_t distinct =
          sort_buckets({{std::span(pairs).first(600), std::span(pairs).subspan(600)}}, 2);
      for (std::size_t i = 0; i < expected.size(); ++i) {
        ASSERT_TRUE(pairs[2 * i] == expected[i] && pairs[2 * i + 1] == ~expected[i]);
      }
      EXPECT_EQ(distinct, std::set(expected.begin(), expected.end()).size());
      EXPECT_EQ(sort_buckets({chunks}, 1), distinct);
      EXPECT_TRUE(words == expected) << zeros << " zeros";
    }
  }
}

}  // namespace
}  // namespace consched
