#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "consched/plan/first/search/searches.hpp"

namespace consched {

/// A falling staircase that lies above P(z > t) up to the end of a distribution, and is 0 from
/// there.
class SurvivalSteps {
 public:
  /// Each step is narrower than `error` times its end, or falls by less than `error` over its end.
  SurvivalSteps(const Distribution& distribution, double error);

  double survival(double time) const { return step_at(time).survival; }

  /// The area under the stairs up to a time, within 2^-51 of the whole area.
  double area(double time) const {
    time = std::min(time, steps_.back().low);
    const Step& step = step_at(time);
    return step.area + step.survival * (time - step.low);
  }

 private:
  struct Step {
    double low;
    double survival;
    double area = 0;
  };

  /// Positive doubles are in the order of their bits, and the leading ones make a logarithmic grid.
  std::size_t slot_of(double time) const { return std::bit_cast<std::uint64_t>(time) >> shift_; }

  const Step& step_at(double time) const {
    const std::size_t slot = std::clamp(slot_of(time), first_slot_, last_slot_) - first_slot_;
    const Step* step = &steps_[slot_steps_[slot]];
    for (std::size_t count = slot_steps_[slot + 1] - slot_steps_[slot] + 1; count > 1;) {
      const std::size_t half = count / 2;
      step += step[half].low <= time ? half : 0;
      count -= half;
    }
    return *step;
  }

  std::vector<Step> steps_;
  unsigned shift_ = 38;
  std::size_t first_slot_ = 0;
  std::size_t last_slot_ = 0;
  /// The step that holds the start of each slot, and of the one after the last.
  std::vector<std::uint32_t> slot_steps_;
};

}  // namespace consched
