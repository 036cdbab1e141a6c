#include "consched/plan/discrete/sample_tally.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/number/wide.hpp"
#include "consched/plan/discrete/sample_words.hpp"
#include "consched/support/parallel.hpp"

// Counted in a block's decimal unit, the schedule has some phase θ. Digits whose word is at least
// θ·2^63 get the profit θ/2 times their highest bit, and the others half of that.

namespace consched {
namespace {

struct Threshold {
  /// θ over the schedule's own phase.
  Rational scale;
  /// The largest integer below θ·2^63.
  std::uint64_t last_before;
};

Threshold threshold_for(const Schedule& schedule, int exponent) {
  const Radical theta = Schedule::finishing_at(schedule.phase() / sample_time(1, exponent)).phase();
  const Radical scaled = ldexp(theta, 63);
  const auto exact = scaled.rational();
  Rational above = ceil(exact ? *exact : scaled.enclose(128).lower());
  if (!exact && Radical(above) < scaled) {
    above += 1;
  }
  return {(theta / schedule.phase()).coefficient(), mpz_get_ui(mpq_numref((above - 1).raw()))};
}

using Digits = std::span<const std::uint64_t>;

std::uint64_t ones_if(bool condition) { return -static_cast<std::uint64_t>(condition); }

/// The sum of the profits, in units of θ/4.
Wide profit_tally(Digits block, std::uint64_t last_before) {
  Wide total = 0;
#pragma GCC unroll 4
  for (const std::uint64_t digits : block) {
    const ShiftedDigits shifted(digits);
    const std::uint64_t power = highest_bit >> shifted.zeros;
    total += power;
    total += power & ones_if(shifted.word > last_before);
  }
  return total;
}

/// The sum of the ratios, in units of 2^-62/θ.
Wide ratio_tally(Digits block, std::uint64_t last_before) {
  Wide total = 0;
#pragma GCC unroll 4
  for (const std::uint64_t digits : block) {
    const std::uint64_t word = ShiftedDigits(digits).word;
    total += word;
    total += word & ones_if(word <= last_before);
  }
  return total;
}

/// The largest ratio, in the same units. Counted from the threshold with wrap-around, words are in
/// the order of their ratios.
Wide largest_ratio(Digits block, std::uint64_t last_before) {
  const std::uint64_t first = last_before + 1;
  std::uint64_t farthest = 0;
#pragma GCC unroll 4
  for (const std::uint64_t digits : block) {
    farthest = std::max(farthest, ShiftedDigits(digits).word - first);
  }
  const std::uint64_t word = farthest + first;
  return word > last_before ? word : 2 * Wide{word};
}

Wide tally_block(Digits block, std::uint64_t last_before, Objective objective) {
  if (objective == Objective::expected) {
    return profit_tally(block, last_before);
  }
  return objective == Objective::average ? ratio_tally(block, last_before)
                                         : largest_ratio(block, last_before);
}

}  // namespace

Radical tally_samples(const Schedule& schedule, const Samples& samples, Objective objective) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::map<int, Threshold> thresholds;
  for (const Samples::Block& block : blocks) {
    if (!thresholds.contains(block.exponent)) {
      thresholds.emplace(block.exponent, threshold_for(schedule, block.exponent));
    }
  }
  std::vector<Rational> parts(blocks.size());
  parallel_for(blocks.size(), [&](std::size_t i, std::size_t) {
    const Threshold& threshold = thresholds.at(blocks[i].exponent);
    Wide found = 0;
    sample_loop([&] { found = tally_block(blocks[i].digits, threshold.last_before, objective); });
    parts[i] = objective == Objective::expected
                   ? to_rational(found) * threshold.scale * sample_time(1, blocks[i].exponent) / 4
                   : ldexp(to_rational(found), -62) / threshold.scale;
  });
  const Radical total = objective == Objective::worst ? *std::ranges::max_element(parts)
                                                      : sum(std::move(parts)) / samples.size();
  return objective == Objective::expected ? total * schedule.phase() : total / schedule.phase();
}

}  // namespace consched
