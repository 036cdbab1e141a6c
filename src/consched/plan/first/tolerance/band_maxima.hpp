#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace consched {

/// The columns that a row of a matrix may take, and the largest value known for it.
struct BandRow {
  std::size_t first = 0;
  std::size_t end = 0;
  double best = 0;
};

/// Raises each row's best to the largest value(row, column) in its band, among the rows from `row`
/// to before `row_end` and the columns from `first` to before `end`.
///
/// Neither end of the bands may fall from row to row, nor what a column gains on an earlier one.
/// Then the best column never falls either, and the middle row divides the work. If the values are
/// only within δ of such a matrix, each halving may lose 2δ.
template <typename Value>
void band_maxima(std::span<BandRow> rows, const Value& value, std::size_t row, std::size_t row_end,
                 std::size_t first, std::size_t end) {
  while (row < row_end && first < end) {
    const std::size_t middle = (row + row_end) / 2;
    std::size_t leader = std::max(first, rows[middle].first);
    if (const std::size_t stop = std::min(end, rows[middle].end); leader < stop) {
      double best = value(middle, leader);
      for (std::size_t column = leader + 1; column < stop; ++column) {
        const double own = value(middle, column);
        leader = own > best ? column : leader;
        best = std::max(best, own);
      }
      rows[middle].best = std::max(rows[middle].best, best);
    }
    band_maxima(rows, value, row, middle, first, std::min(end, leader + 1));
    row = middle + 1;
    first = leader;
  }
}

}  // namespace consched
