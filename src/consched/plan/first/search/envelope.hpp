#pragma once

#include <cstdint>
#include <vector>

namespace consched {

/// The upper envelope of the lines height + slope·x/2^60, in exact integers below 2^62 in size.
/// Neither the slopes that are added nor the places that are asked for may ever fall, so each
/// costs O(1) amortised.
class Envelope {
 public:
  static constexpr int point = 60;

  /// One line alone: its value, rounded up.
  static std::int64_t value(std::int64_t slope, std::int64_t height, std::int64_t x) {
    return height + static_cast<std::int64_t>((Product{slope} * x) >> point) + 1;
  }

  /// Empties it, with room for this many lines.
  void reset(std::size_t most) {
    if (lines_.size() < most) {
      lines_.resize(most);
    }
    first_ = end_ = lines_.data();
  }
  bool empty() const { return first_ == end_; }

  void add(std::int64_t slope, std::int64_t height) {
    if (!empty() && end_[-1].slope == slope && end_[-1].height >= height) {
      return;
    }
    while (end_ - first_ >= 2 &&
           Product{height - end_[-2].height} * (end_[-1].slope - end_[-2].slope) >=
               Product{end_[-1].height - end_[-2].height} * (slope - end_[-2].slope)) {
      --end_;
    }
    *end_++ = {slope, height};
  }

  /// The value of the highest line.
  std::int64_t at(std::int64_t x) {
    while (end_ - first_ >= 2 && ((Product{first_[1].slope - first_->slope} * x) >> point) >=
                                     first_->height - first_[1].height) {
      ++first_;
    }
    return value(first_->slope, first_->height, x);
  }

 private:
  __extension__ using Product = __int128;
  struct Line {
    std::int64_t slope;
    std::int64_t height;
  };

  std::vector<Line> lines_;
  Line* first_ = nullptr;
  Line* end_ = nullptr;
};

}  // namespace consched
