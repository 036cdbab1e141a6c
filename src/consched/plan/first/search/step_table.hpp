#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace consched {

/// A value, at first unset, for each step that some cells allow. A row holds the steps from one
/// cell, and a column those into it.
template <typename Value>
class StepTable {
 public:
  StepTable() = default;

  /// Each cell allows the steps to those from its `next` to before its `next_end`.
  template <typename Cell>
  explicit StepTable(std::span<const Cell> cells) : columns_(cells.size(), {cells.size(), 0}) {
    const std::size_t count = cells.size();
    std::size_t offset = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Cell& cell = cells[i];
      rows_.push_back({offset, cell.next, cell.next_end, cell.low});
      offset += cell.next_end - cell.next;
      if (cell.next < cell.next_end) {
        columns_[cell.next_end - 1].first = std::min(columns_[cell.next_end - 1].first, i);
        columns_[cell.next].second = i + 1;
      }
    }
    for (std::size_t j = 1; j < count; ++j) {
      columns_[j].second = std::max(columns_[j].second, columns_[j - 1].second);
      columns_[count - j - 1].first =
          std::min(columns_[count - j - 1].first, columns_[count - j].first);
    }
    values_ = std::make_unique_for_overwrite<Value[]>(offset);
  }

  /// Null if the step is not allowed.
  Value* at(std::size_t from, std::size_t to) const {
    const Line& line = rows_[from];
    return to >= line.next && to < line.next_end ? &values_[line.offset + to - line.next] : nullptr;
  }
  Value* row(std::size_t from) const { return values_.get() + rows_[from].offset; }
  /// A range of cells that holds all those with a step into this one.
  std::pair<std::size_t, std::size_t> column(std::size_t to) const { return columns_[to]; }
  /// A cell's low end, from memory that a walk down a column touches anyway.
  double low(std::size_t cell) const { return rows_[cell].low; }

 private:
  struct Line {
    std::size_t offset = 0;
    std::size_t next = 0;
    std::size_t next_end = 0;
    double low = 0;
  };
  std::vector<Line> rows_;
  std::vector<std::pair<std::size_t, std::size_t>> columns_;
  std::unique_ptr<Value[]> values_;
};

}  // namespace consched
