#include "consched/plan/first/tolerance/survival_steps.hpp"

#include <utility>

#include "consched/number/outward.hpp"

namespace consched {

SurvivalSteps::SurvivalSteps(const Distribution& distribution, double error) : steps_{{0, 1}} {
  constexpr std::size_t most_steps = 200'000;
  constexpr std::size_t batch = 64;
  std::vector<std::size_t> pending;
  for (int octave = std::ilogb(distribution.start); octave <= std::ilogb(distribution.end);
       ++octave) {
    pending.push_back(steps_.size());
    steps_.push_back({std::ldexp(1.0, octave), 1});
  }
  while (!pending.empty()) {
    parallel_for((pending.size() + batch - 1) / batch, [&](std::size_t index, std::size_t) {
      for (std::size_t i = index * batch; i < std::min((index + 1) * batch, pending.size()); ++i) {
        steps_[pending[i]].survival = distribution.survival(steps_[pending[i]].low);
      }
    });
    pending.clear();
    std::vector<Step> finer{steps_.front()};
    for (std::size_t i = 1; i < steps_.size(); ++i) {
      const Step before = finer.back();
      const Step step{steps_[i].low, std::min(steps_[i].survival, before.survival)};
      if (i > 1 && steps_.size() < most_steps && step.low - before.low > error * step.low &&
          (before.survival - step.survival) * step.low > error) {
        pending.push_back(finer.size());
        finer.push_back({(before.low + step.low) / 2, before.survival});
      }
      finer.push_back(step);
    }
    steps_ = std::move(finer);
  }
  steps_.back().survival = 0;

  Rational area;
  for (std::size_t i = 1; i < steps_.size(); ++i) {
    area += outward::exact(steps_[i - 1].survival) *
            (outward::exact(steps_[i].low) - outward::exact(steps_[i - 1].low));
    steps_[i].area = area.approximate();
  }

  while (slot_of(steps_.back().low) - slot_of(steps_[1].low) > 8 * steps_.size()) {
    ++shift_;
  }
  first_slot_ = slot_of(steps_[1].low) - 1;
  last_slot_ = slot_of(steps_.back().low);
  std::uint32_t step = 0;
  for (std::size_t slot = first_slot_; slot <= last_slot_ + 1; ++slot) {
    const auto start = std::bit_cast<double>(std::uint64_t{slot} << shift_);
    while (step + 1 < steps_.size() && steps_[step + 1].low <= start) {
      ++step;
    }
    slot_steps_.push_back(step);
  }
}

}  // namespace consched
