#include "consched/run/work_rate.hpp"

#include <algorithm>
#include <cmath>

namespace consched {
namespace {

// The share of the available time that is left unused, on a steady machine and on a noisy one.
constexpr double least_reserve = 0.04;
constexpr double most_reserve = 0.15;

/// By how many seconds the start of a process varies.
constexpr double start_jitter = 0.05;

/// Two timings near this one that differ by less may differ by chance.
double timing_noise(double seconds) { return std::max(seconds / 10, start_jitter); }

long whole_work(double units) {
  return static_cast<long>(std::clamp(std::floor(units), 0.0, static_cast<double>(most_work)));
}

}  // namespace

WorkRate::WorkRate(const WorkOptions& options, double overhead)
    : options_(options), overhead_(overhead) {}

WorkRate::Line WorkRate::fit() const {
  const auto [work, seconds] = timings_.back();
  const double noise = timing_noise(seconds);
  // The slopes from the timings of the least work are the least noisy. Of two, the steeper counts,
  // because a first start with cold caches flattens its own.
  double measured = 0;
  double bound = 0;
  int slopes = 0;
  const auto take = [&](const WorkTiming& earlier) {
    const double rise = seconds - earlier.seconds;
    const auto added = static_cast<double>(work - earlier.work);
    if (added > 0 && rise >= noise && slopes++ < 2) {
      measured = std::max(measured, rise / added);
    } else if (2 * earlier.work <= work && std::abs(rise) < noise) {
      bound = std::max(bound, noise / added);
    }
  };
  std::ranges::for_each(timings_, take);
  const bool is_measured = slopes > 0;
  if (!is_measured && bound == 0) {
    take({0, overhead_});
  }
  // No start-up at all gives the steepest line that can be.
  const double steepest = seconds / static_cast<double>(work);
  double unit = slopes > 0 ? measured : bound;
  if (timings_.size() == 2) {
    // The one earlier timing may be that cold start.
    unit = std::max(unit, (seconds - overhead_) / static_cast<double>(work) / 4);
  }
  unit = unit > 0 ? std::min(unit, steepest) : steepest;
  return {std::max(seconds - unit * static_cast<double>(work), 0.0), unit, is_measured};
}

WorkTiming WorkRate::order(double length, double available) const {
  // One miss may be noise, or a change of load that the line has taken in. Two are the program's
  // way.
  const double reserve =
      std::clamp(2 * (std::ranges::max(misses_) - 1), least_reserve, most_reserve);
  const double bias = std::clamp(std::ranges::min(misses_), 1.0, 2.0);
  double time = std::min(length, available * (1 - reserve) / bias);
  if (timings_.empty()) {
    const long guess = whole_work((time - overhead_) * options_.rate.value_or(0));
    return {std::max(guess, options_.least), std::max(time, overhead_)};
  }
  Line line = fit();
  if (hang_ && hang_->seconds > line.startup) {
    line.unit =
        std::max(line.unit, (hang_->seconds - line.startup) / static_cast<double>(hang_->work));
  }
  if (!line.measured && 20 * timings_.back().seconds < time) {
    // A short trial first costs less than a long contract that uses half of its time.
    time /= 10;
  }
  const long work = whole_work((time - line.startup) / line.unit);
  if (work <= done() || work < options_.least) {
    return {};
  }
  return {work, line.startup + line.unit * static_cast<double>(work)};
}

void WorkRate::learn(const WorkTiming& timing, std::optional<double> forecast) {
  if (forecast && timings_.size() > 2) {
    // The forecast has multiplied the jitter of a shorter contract, which will not happen again.
    const double growth = static_cast<double>(timing.work) / static_cast<double>(done());
    misses_ = {misses_[1], (timing.seconds - start_jitter * growth) / *forecast};
  }
  hang_.reset();
  timings_.insert(std::ranges::upper_bound(timings_, timing.work, {}, &WorkTiming::work), timing);
}

void WorkRate::learn_from_hang(const WorkTiming& timing) {
  hang_ = timing;
  options_.rate.reset();
}

void WorkRate::learn_from_failure() {
  if (timings_.empty()) {
    options_.rate.reset();
    options_.least = std::min(2 * options_.least, most_work);
  }
}

bool WorkRate::outweighs_startup() const {
  return !timings_.empty() && timings_.back().seconds > 4 * timings_.front().seconds + 0.25;
}

}  // namespace consched
