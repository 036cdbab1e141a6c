#include "consched/plan/sample_filter.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "consched/number/parallel.hpp"
#include "consched/plan/sample_gaps.hpp"

namespace consched {
namespace {

/// Each phase on a shortlist costs a pass over the samples; the exact path costs a few hundred.
constexpr std::size_t longest_shortlist = 32;

/// A sample's mass as in PhaseTable, scaled and rounded down by less than 1.
struct MassRule {
  bool average;
  long top_octave;

  std::uint64_t operator()(const LeadingBits& bits) const {
    const long depth = top_octave - bits.octave;
    if (average) {
      return bits.key;
    }
    return depth < 64 ? highest_bit >> static_cast<unsigned>(depth) : 0;
  }
};

/// 2^15 buckets fit a core's cache. Beyond that, more are slower to fill, and pay only because the
/// objective of very many samples is smooth enough to leave many buckets in the running.
unsigned bucket_bits(std::size_t samples) {
  const auto size = static_cast<unsigned>(std::bit_width(samples));
  return size > 26 ? 16 : std::clamp(size, 10U, 23U) - 8;
}

/// Bounds on a score that rises as the consistency falls: c·(2A − B) for `expected` and c/(A + B)
/// for `average`, where A is the whole mass and B the mass below the phase c.
class Histogram {
 public:
  Histogram(const Points& points, const Samples& samples, Objective objective)
      : rule_{objective == Objective::average, octave(points.latest())},
        rounding_(samples.size()),
        bits_(bucket_bits(samples.size())),
        grid_(bits_) {
    const std::vector<Samples::Block> blocks = samples.blocks();
    std::vector<std::vector<Wide>> masses(thread_count(), std::vector<Wide>(grid_.count()));
    parallel_for(blocks.size(), [&](std::size_t i, std::size_t worker) {
      add_block(blocks[i], masses[worker].data());
    });
    below_.resize(grid_.count() + 1);
    for (std::size_t bucket = 0; bucket < grid_.count(); ++bucket) {
      below_[bucket + 1] = below_[bucket];
      for (const std::vector<Wide>& part : masses) {
        below_[bucket + 1] += part[bucket];
      }
    }
    // Cuts 2A to 63 bits, so that its product with a key fits.
    cut_ = static_cast<unsigned>(std::bit_width(high_half((below_.back() + rounding_) << 3U)));
  }

  Buckets no_buckets() const { return Buckets(bits_); }
  const Buckets& grid() const { return grid_; }
  Wide below(std::size_t bucket) const { return below_[bucket]; }
  Wide mass(const KeyedSample& sample) const {
    return Wide{rule_({sample.octave, sample.key})} * sample.copies;
  }

  /// For a phase of at least `key` with at most this rounded mass below it.
  Wide least_score(std::uint64_t key, Wide below) const {
    const Wide sum = weighted(below);
    return rule_.average ? (Wide{key} << 64U) / (((sum + 2 * rounding_) >> cut_) + 1)
                         : key * (sum >> cut_);
  }

  /// For a phase of at most `key` with at least this rounded mass below it.
  Wide most_score(std::uint64_t key, Wide below) const {
    const Wide sum = weighted(below);
    return rule_.average ? (Wide{key} << 64U) / (sum >> cut_) + 1
                         : key * (((sum + 2 * rounding_) >> cut_) + 1);
  }

 private:
  /// Every sample counts once or twice in this, so rounding took off less than 2 for each.
  Wide weighted(Wide below) const {
    return rule_.average ? below_.back() + below : 2 * below_.back() - below;
  }

  template <typename Mass>
  void add_masses(const Samples::Block& block, const KeyMaker& keys, Wide* masses,
                  Mass mass) const {
    sample_loop([&] {
      const KeyMaker local = keys;
      const Mass mass_of = mass;
      const unsigned shift = LeadingBits::key_bits - bits_;
#pragma GCC unroll 4
      for (const std::uint64_t digits : block.digits) {
        const LeadingBits bits = local(digits);
        masses[(bits.key - first_key) >> shift] += mass_of(bits);
      }
    });
  }

  /// The rule with its branches taken out of the loop.
  void add_block(const Samples::Block& block, Wide* masses) const {
    const KeyMaker keys(block.exponent);
    if (rule_.average) {
      add_masses(block, keys, masses, [](const LeadingBits& bits) { return bits.key; });
      return;
    }
    const long least = keys.least_octave();
    std::array<std::uint64_t, 65> by_octave{};
    for (long octave = least; octave <= std::min(least + 64, rule_.top_octave); ++octave) {
      by_octave[static_cast<std::size_t>(octave - least)] = rule_({octave, first_key});
    }
    add_masses(block, keys, masses, [table = by_octave.data(), least](const LeadingBits& bits) {
      return table[bits.octave - least];
    });
  }

  MassRule rule_;
  Wide rounding_;
  unsigned bits_;
  Buckets grid_;
  std::vector<Wide> below_;
  unsigned cut_ = 0;
};

struct ScoreRange {
  Wide least;
  Wide most;
};

/// The indices below `count` whose score may be the highest.
template <typename Score>
std::vector<std::size_t> contenders(std::size_t count, Score score) {
  Wide best = 0;
  std::vector<std::pair<std::size_t, Wide>> seen;
  for (std::size_t i = 0; i < count; ++i) {
    const ScoreRange range = score(i);
    best = std::max(best, range.least);
    if (range.most >= best) {
      seen.emplace_back(i, range.most);
    }
  }
  std::vector<std::size_t> result;
  for (const auto& [index, most] : seen) {
    if (most >= best) {
      result.push_back(index);
    }
  }
  return result;
}

std::vector<KeyedSample> near_best_scores(const Histogram& histogram, const Samples& samples) {
  const Buckets& grid = histogram.grid();
  Buckets chosen = histogram.no_buckets();
  for (const std::size_t bucket : contenders(grid.count(), [&](std::size_t i) {
         return ScoreRange{histogram.least_score(grid.start(i), histogram.below(i)),
                           histogram.most_score(grid.start(i + 1), histogram.below(i))};
       })) {
    chosen.insert(bucket);
  }
  const std::vector<KeyedSample> near = samples_in(samples, chosen);
  // The mass of the keys below the current one, and of the samples before the current one.
  Wide below = 0;
  Wide passed = 0;
  std::vector<KeyedSample> result;
  for (const std::size_t index : contenders(near.size(), [&](std::size_t i) {
         const std::uint64_t key = near[i].key;
         if (i == 0 || grid.of(key) != grid.of(near[i - 1].key)) {
           passed = histogram.below(grid.of(key));
         }
         below = i > 0 && key == near[i - 1].key ? below : passed;
         passed += histogram.mass(near[i]);
         return ScoreRange{histogram.least_score(key, below), histogram.most_score(key + 1, below)};
       })) {
    result.push_back(near[index]);
  }
  return result;
}

/// A member's phase lies from `low` to before `high`, as keys.
struct KeyRange {
  std::uint64_t low;
  std::uint64_t high;
};

std::vector<KeyRange> member_keys(long size) {
  const Interval step = Radical(1, fraction(1, size)).enclose(128);
  Interval phase(first_key, 128);
  std::vector<KeyRange> keys;
  for (long i = 0; i < size; ++i, phase = phase * step) {
    keys.push_back({mpfr_get_ui(&phase.raw()->left, MPFR_RNDD),
                    mpfr_get_ui(&phase.raw()->right, MPFR_RNDD) + 1});
  }
  return keys;
}

}  // namespace

Shortlist optimum_shortlist(const Points& points, Objective objective) {
  const Samples& samples = *points.samples();
  std::set<Radical> phases;
  std::set<std::pair<std::uint64_t, int>> seen;
  for (const KeyedSample& sample :
       objective == Objective::worst
           ? after_widest_gaps(samples)
           : near_best_scores(Histogram(points, samples, objective), samples)) {
    if (seen.emplace(sample.digits, sample.exponent).second) {
      phases.emplace(phase_of(sample_time(sample.digits, sample.exponent)));
    }
    if (phases.size() > longest_shortlist) {
      return std::nullopt;
    }
  }
  return std::vector(phases.begin(), phases.end());
}

Shortlist portfolio_shortlist(const Points& points, long size) {
  const Samples& samples = *points.samples();
  const Histogram histogram(points, samples, Objective::expected);
  const Buckets& grid = histogram.grid();
  const std::vector<KeyRange> keys = member_keys(size);
  const std::vector<std::size_t> coarse = contenders(keys.size(), [&](std::size_t i) {
    const auto [low, high] = keys[i];
    return ScoreRange{histogram.least_score(low, histogram.below(grid.of(high - 1) + 1)),
                      histogram.most_score(high, histogram.below(grid.of(low)))};
  });

  Buckets chosen = histogram.no_buckets();
  for (const std::size_t i : coarse) {
    chosen.insert(grid.of(keys[i].low));
    chosen.insert(grid.of(keys[i].high - 1));
  }
  const std::vector<KeyedSample> near = samples_in(samples, chosen);
  std::vector<Wide> passed{0};
  for (const KeyedSample& sample : near) {
    passed.push_back(passed.back() + histogram.mass(sample));
  }
  const auto near_below = [&](std::uint64_t key) {
    const auto first = std::ranges::lower_bound(near, key, {}, &KeyedSample::key);
    return passed[static_cast<std::size_t>(first - near.begin())];
  };
  const auto below = [&](std::uint64_t key) {
    const std::size_t bucket = grid.of(key);
    return histogram.below(bucket) + near_below(key) - near_below(grid.start(bucket));
  };

  std::vector<Radical> phases;
  for (const std::size_t i : contenders(coarse.size(), [&](std::size_t j) {
         const auto [low, high] = keys[coarse[j]];
         return ScoreRange{histogram.least_score(low, below(high)),
                           histogram.most_score(high, below(low))};
       })) {
    phases.emplace_back(1, fraction(coarse[i], size));
  }
  return phases.size() <= longest_shortlist ? Shortlist(std::move(phases)) : std::nullopt;
}

}  // namespace consched
