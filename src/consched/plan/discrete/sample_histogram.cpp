#include "consched/plan/discrete/sample_histogram.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <utility>

#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// 2^15 buckets fit a core's cache. More are slower to fill than the few that matter are to split.
unsigned bucket_bits(std::size_t samples) {
  return std::clamp(static_cast<unsigned>(std::bit_width(samples)), 10U, 23U) - 8;
}

/// `count` masses, summed over the blocks. `add` adds one block's to the array that it is given.
template <typename Add>
std::vector<Wide> summed_masses(const Samples& samples, std::size_t count, Add add) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::vector<std::vector<Wide>> masses(thread_count(), std::vector<Wide>(count));
  parallel_for(blocks.size(),
               [&](std::size_t i, std::size_t worker) { add(blocks[i], masses[worker].data()); });
  for (std::size_t worker = 1; worker < masses.size(); ++worker) {
    std::ranges::transform(masses.front(), masses[worker], masses.front().begin(), std::plus());
  }
  return std::move(masses.front());
}

template <typename Mass>
void add_masses(const Samples::Block& block, const KeyMaker& keys, unsigned grid_bits, Wide* masses,
                Mass mass) {
  sample_loop([&] {
    const KeyMaker local = keys;
    const Mass mass_of = mass;
    const unsigned shift = LeadingBits::key_bits - grid_bits;
#pragma GCC unroll 4
    for (const std::uint64_t digits : block.digits) {
      const LeadingBits bits = local(digits);
      masses[(bits.key - first_key) >> shift] += mass_of(bits);
    }
  });
}

}  // namespace

Buckets MassCells::buckets() const {
  Buckets members(bits);
  for (const MassCell& cell : cells) {
    members.insert(cell.bucket);
  }
  return members;
}

Histogram::Histogram(const Points& points, const Samples& samples, Objective objective)
    : rule_{objective == Objective::average, octave(points.latest())},
      rounding_(samples.size()),
      bits_(bucket_bits(samples.size())),
      grid_(bits_),
      below_{0} {
  below_.reserve(grid_.count() + 1);
  for (const Wide mass :
       summed_masses(samples, grid_.count(), std::bind_front(&Histogram::add_block, this))) {
    below_.push_back(below_.back() + mass);
  }
  // Cuts 2A to 63 bits, so that its product with a key fits.
  cut_ = static_cast<unsigned>(std::bit_width(high_half((below_.back() + rounding_) << 3U)));
}

/// The rule with its branches taken out of the loop.
void Histogram::add_block(const Samples::Block& block, Wide* masses) const {
  const KeyMaker keys(block.exponent);
  if (rule_.average) {
    add_masses(block, keys, bits_, masses, [](const LeadingBits& bits) { return bits.key; });
    return;
  }
  const long least = keys.least_octave();
  std::array<std::uint64_t, 65> by_octave{};
  for (long octave = least; octave <= std::min(least + 64, rule_.top_octave); ++octave) {
    by_octave[static_cast<std::size_t>(octave - least)] = rule_({octave, first_key});
  }
  add_masses(block, keys, bits_, masses,
             [table = by_octave.data(), least](const LeadingBits& bits) {
               return table[bits.octave - least];
             });
}

MassCells Histogram::all_cells() const {
  MassCells all{bits_, std::vector<MassCell>(grid_.count())};
  for (std::size_t bucket = 0; bucket < grid_.count(); ++bucket) {
    all.cells[bucket] = {bucket, below_[bucket]};
  }
  return all;
}

MassCells Histogram::split(const MassCells& coarse, const Samples& inside) const {
  constexpr unsigned more_bits = 4;
  constexpr std::size_t parts = 1U << more_bits;
  MassCells fine{coarse.bits + more_bits, {}};
  const Buckets grid(fine.bits);
  std::vector<std::size_t> first_part(grid.count() / parts);
  for (std::size_t i = 0; i < coarse.cells.size(); ++i) {
    first_part[coarse.cells[i].bucket] = i * parts;
  }
  const std::vector<Wide> masses = summed_masses(
      inside, coarse.cells.size() * parts, [&](const Samples::Block& block, Wide* sums) {
        const KeyMaker keys(block.exponent);
        for (const std::uint64_t digits : block.digits) {
          const LeadingBits bits = keys(digits);
          const std::size_t bucket = grid.of(bits.key);
          sums[first_part[bucket / parts] + bucket % parts] += rule_(bits);
        }
      });
  fine.cells.reserve(masses.size());
  for (auto [bucket, below] : coarse.cells) {
    for (std::size_t part = 0; part < parts; ++part) {
      fine.cells.push_back({bucket * parts + part, below});
      below += masses[first_part[bucket] + part];
    }
  }
  return fine;
}

}  // namespace consched
