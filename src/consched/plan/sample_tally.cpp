#include "consched/plan/sample_tally.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <utility>

#include "consched/number/parallel.hpp"
#include "consched/number/wide.hpp"

namespace consched {
namespace {

/// The largest integer below phase·2^63, for a phase in [1, 2).
std::uint64_t last_word_below(const Radical& phase) {
  const Radical scaled = ldexp(phase, 63);
  const auto exact = scaled.rational();
  Rational above = ceil(exact ? *exact : scaled.enclose(128).lower());
  if (!exact && Radical(above) < scaled) {
    above += 1;
  }
  return mpz_get_ui(mpq_numref((above - 1).raw()));
}

struct Tally {
  std::uint64_t count = 0;
  std::uint64_t latest = 0;
  Wide total = 0;
};

/// Digits of one bit length hold one finish time. Those before it share a slot with those after the
/// finish time of the bit length below.
using Tallies = std::array<Tally, 65>;

template <bool Worst>
void tally_block(std::span<const std::uint64_t> block, std::uint64_t last_before,
                 Tallies& tallies) {
  for (const std::uint64_t digits : block) {
    const auto top = static_cast<unsigned>(std::bit_width(digits | 1U) - 1);
    Tally& tally = tallies[top + static_cast<unsigned>(digits << (63U - top) > last_before)];
    ++tally.count;
    if constexpr (Worst) {
      tally.latest = std::max(tally.latest, digits);
    } else {
      tally.total += digits;
    }
  }
}

}  // namespace

Points condensed_for(const Schedule& schedule, const Samples& samples, Objective objective) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::map<int, std::uint64_t> thresholds;
  for (const Samples::Block& block : blocks) {
    if (!thresholds.contains(block.exponent)) {
      const Radical in_digits = schedule.phase() / sample_time(1, block.exponent);
      thresholds[block.exponent] = last_word_below(Schedule::finishing_at(in_digits).phase());
    }
  }
  const bool worst = objective == Objective::worst;
  std::vector<std::map<int, Tallies>> found(thread_count());
  parallel_for(blocks.size(), [&](std::size_t i, std::size_t worker) {
    const auto& [exponent, digits] = blocks[i];
    (worst ? tally_block<true> : tally_block<false>)(digits, thresholds.at(exponent),
                                                     found[worker][exponent]);
  });
  std::vector<Atom> atoms;
  for (const auto& by_exponent : found) {
    for (const auto& [exponent, tallies] : by_exponent) {
      for (const Tally& tally : tallies) {
        if (tally.count > 0) {
          const Rational digits = worst ? tally.latest : to_rational(tally.total) / tally.count;
          atoms.push_back({digits * sample_time(1, exponent), tally.count});
        }
      }
    }
  }
  return Points(std::move(atoms));
}

}  // namespace consched
