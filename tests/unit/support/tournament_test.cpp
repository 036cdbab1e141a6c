#include "consched/support/tournament.hpp"

#include <gtest/gtest.h>

#include "consched/number/random.hpp"

namespace consched {
namespace {

TEST(Tournament, FindsWhatAScanFinds) {
  Random random(1);
  for (long count = 1; count <= 13; ++count) {
    Tournament<long> tournament;
    tournament.reset(static_cast<std::size_t>(count));
    std::vector<long> values(static_cast<std::size_t>(count));
    for (int change = 0; change < 200; ++change) {
      ASSERT_EQ(tournament.first_least(), std::ranges::min_element(values) - values.begin());
      const auto index = static_cast<std::size_t>(random.between(0, count - 1));
      values[index] = random.between(0, 3);
      tournament.set(index, values[index]);
    }
  }
}

}  // namespace
}  // namespace consched
