#include "consched/input/expression.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Points, ARefitDoesNotTakeWhatOutlivedTheLogForAnInterruption) {
  // The rows are numbered 2, 4, then 3+ and 9+. Without 2, a half falls at 4 and a half is left.
  const Points log = *parse_advice("points(2,4,3+,9+)").points();
  const std::vector<std::uint32_t> rows{0, 1, 2, 3};
  const Points refit = log.refitted({rows, 0, true});
  EXPECT_EQ(refit.mean(), q("13/2"));
  EXPECT_EQ(refit.beyond_latest().rational(), q("1/2"));
  EXPECT_EQ(log.refitted({rows, 3, true}).mean(), q("10/3"));
}

TEST(Points, ARefitOfALongLogHoldsJustTheChosenRows) {
  // Row i has the time i + 1, so the rows that are left have a sum in closed form.
  constexpr std::uint32_t count = 90000;
  PointsBuilder rows;
  std::vector<std::uint32_t> labels;
  for (std::uint32_t row = 0; row < count; ++row) {
    rows.add(Decimal{count - row, 0});
    labels.push_back(row % 3);
  }
  const Points log(std::move(rows));
  EXPECT_EQ(log.refitted({labels, 0}).mean(), fraction(count - 1, 2));
  const Points others = log.refitted({labels, 0, true});
  EXPECT_EQ(others.size(), count / 3 * 2);
  EXPECT_EQ(others.mean(), fraction(count + 2, 2));
}

}  // namespace
}  // namespace consched
