#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "consched/advice/points/points.hpp"
#include "consched/input/columns.hpp"
#include "consched/input/lines.hpp"
#include "consched/input/store.hpp"
#include "consched/support/parallel.hpp"

namespace consched::input {

struct FastPlan {
  /// Nothing if each line is one cell.
  std::optional<char> delimiter;
  std::size_t width = 1;
  const Selection* selection = nullptr;
  char mark = '.';
  Decimal unit{1, 0};
  std::size_t chunk_bytes = 0;
  /// Rows that may be totals go to the general path.
  bool watches_totals = false;
};

struct FastTally {
  PointsBuilder samples;
  std::size_t zero = 0;
  std::size_t empty = 0;
  std::size_t na = 0;
  std::size_t excluded = 0;
};

/// Reads the rows whose time is a plain decimal, on all cores. It only filters: every line that it
/// is unsure of goes to `general`, in order and on the caller's thread, and so does the first
/// number of each shape in a chunk, from which the general path judges the decimal mark.
///
/// Returns nothing if rows are not simply lines that end in LF or CRLF, which `general` signals by
/// returning false.
std::optional<FastTally> scan_fast(const Region& region, const FastPlan& plan,
                                   const std::function<bool(const Line&)>& general,
                                   const Progress& progress);

}  // namespace consched::input
