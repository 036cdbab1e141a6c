#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace consched {

/// Values that change one at a time, with the index of the first of the least always at hand. A
/// change takes a logarithmic number of comparisons.
template <typename Value>
class Tournament {
 public:
  /// Starts again with so many zeros.
  void reset(std::size_t count) {
    values_.assign(count, Value());
    winners_.resize(2 * count);
    std::iota(winners_.begin() + static_cast<long>(count), winners_.end(), std::size_t{0});
    for (std::size_t node = count; node-- > 1;) {
      play(node);
    }
  }

  void set(std::size_t index, Value value) {
    values_.at(index) = std::move(value);
    for (std::size_t node = (values_.size() + index) / 2; node > 0; node /= 2) {
      play(node);
    }
  }

  /// A positive factor keeps the order.
  void scale(const Value& factor) {
    for (Value& value : values_) {
      value *= factor;
    }
  }

  const std::vector<Value>& values() const { return values_; }
  const Value& operator[](std::size_t index) const { return values_[index]; }
  std::size_t first_least() const { return winners_[1]; }
  const Value& least() const { return values_[first_least()]; }

 private:
  void play(std::size_t node) {
    const auto [first, second] = std::minmax(winners_[2 * node], winners_[2 * node + 1]);
    winners_[node] = values_[second] < values_[first] ? second : first;
  }

  std::vector<Value> values_;
  /// A binary tree, whose leaves are the second half.
  std::vector<std::size_t> winners_;
};

}  // namespace consched
