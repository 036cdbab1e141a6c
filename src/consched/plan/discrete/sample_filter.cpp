#include "consched/plan/discrete/sample_filter.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "consched/plan/discrete/sample_gaps.hpp"
#include "consched/plan/discrete/sample_histogram.hpp"

namespace consched {
namespace {

/// Each phase on a shortlist costs a pass over the samples; the exact path costs a few hundred.
constexpr std::size_t longest_shortlist = 32;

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

MassCells contending_cells(const Histogram& histogram, const MassCells& among) {
  const Buckets grid(among.bits);
  MassCells kept{among.bits, {}};
  for (const std::size_t index : contenders(among.cells.size(), [&](std::size_t i) {
         const auto [bucket, below] = among.cells[i];
         return ScoreRange{histogram.least_score(grid.start(bucket), below),
                           histogram.most_score(grid.start(bucket + 1), below)};
       })) {
    kept.cells.push_back(among.cells[index]);
  }
  return kept;
}

std::vector<KeyedSample> near_best_scores(const Histogram& histogram, const Samples& samples) {
  MassCells chosen = contending_cells(histogram, histogram.all_cells());
  // A nearly flat objective leaves many cells, which are cheaper to split than to sort. A clear
  // winner leaves two or so, and they may hold every sample, which it would not pay to copy.
  std::optional<Samples> inside;
  if (chosen.cells.size() > 4) {
    inside = copy_of_samples_in(samples, chosen.buckets());
    chosen = contending_cells(histogram, histogram.split(chosen, *inside));
  }
  const Buckets grid = chosen.buckets();
  const std::vector<KeyedSample> near = samples_in(inside ? *inside : samples, grid);
  // The mass of the keys below the current one, and of the samples before the current one.
  Wide below = 0;
  Wide passed = 0;
  std::vector<KeyedSample> result;
  for (const std::size_t index : contenders(near.size(), [&](std::size_t i) {
         const std::uint64_t key = near[i].key;
         if (i == 0 || grid.of(key) != grid.of(near[i - 1].key)) {
           passed =
               std::ranges::lower_bound(chosen.cells, grid.of(key), {}, &MassCell::bucket)->below;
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
