#include "consched/plan/discrete/sample_gaps.hpp"

#include <algorithm>
#include <utility>

#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// The ratio of two keys, which stay below 2^63.
struct KeyRatio {
  std::uint64_t later = 1;
  std::uint64_t earlier = 1;
  friend bool operator<(const KeyRatio& a, const KeyRatio& b) {
    return Wide{a.later} * b.earlier < Wide{b.later} * a.earlier;
  }
};

/// Two neighbours, each known to lie in [key, key + width). Across the wrap `later` is doubled.
struct KeyGap {
  std::uint64_t earlier;
  std::uint64_t later;
  std::uint64_t width;

  unsigned wraps() const { return later <= earlier ? 1 : 0; }
  KeyRatio least() const { return {later << wraps(), earlier + width}; }
  KeyRatio most() const { return {(later + width) << wraps(), earlier}; }
};

Buckets occupied_buckets(const Samples& samples, unsigned bits) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::vector<Buckets> seen(thread_count(), Buckets(bits));
  parallel_for(blocks.size(),
               [&](std::size_t i, std::size_t worker) { seen[worker].insert_samples(blocks[i]); });
  for (std::size_t worker = 1; worker < seen.size(); ++worker) {
    seen.front().insert_all(seen[worker]);
  }
  return std::move(seen.front());
}

/// Keeps the gaps that may be the widest of those added.
class WidestGaps {
 public:
  void add(const KeyGap& gap) {
    if (!(gap.most() < floor_)) {
      floor_ = std::max(floor_, gap.least());
      gaps_.push_back(gap);
    }
  }
  const KeyRatio& floor() const { return floor_; }
  const std::vector<KeyGap>& gaps() {
    std::erase_if(gaps_, [&](const KeyGap& gap) { return gap.most() < floor_; });
    return gaps_;
  }

 private:
  KeyRatio floor_;
  std::vector<KeyGap> gaps_;
};

WidestGaps gaps_between(const Buckets& occupied) {
  const std::uint64_t width = occupied.start(1) - first_key;
  WidestGaps widest;
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  occupied.for_each([&](std::size_t bucket) {
    const std::uint64_t earlier = std::exchange(last, occupied.start(bucket));
    if (earlier == 0) {
      first = last;
    } else {
      widest.add({earlier, last, width});
    }
  });
  widest.add({last, first, width});
  return widest;
}

}  // namespace

std::vector<KeyedSample> after_widest_gaps(const Samples& samples) {
  // n phases leave a ratio of at least 2^(1/n) > 1 + 1/(2n) between two neighbours. With 2n buckets
  // or more, a gap inside a bucket is never the widest. Fewer usually do, and fit the cache better.
  const auto enough = static_cast<unsigned>(std::bit_width(samples.size()) + 1);
  unsigned bits = std::max(enough, 7U) - 3;
  WidestGaps coarse = gaps_between(occupied_buckets(samples, bits));
  if (bits < enough && !(KeyRatio{first_key + (first_key >> bits), first_key} < coarse.floor())) {
    bits = enough;
    coarse = gaps_between(occupied_buckets(samples, bits));
  }

  Buckets beside(std::min(bits, 17U));
  for (const KeyGap& gap : coarse.gaps()) {
    beside.insert(beside.of(gap.earlier));
    beside.insert(beside.of(gap.later));
  }
  const std::vector<KeyedSample> near = samples_in(samples, beside);
  const auto from = [&](std::uint64_t key) {
    return std::ranges::lower_bound(near, key, {}, &KeyedSample::key);
  };
  WidestGaps fine;
  for (const KeyGap& gap : coarse.gaps()) {
    fine.add({std::prev(from(gap.earlier + gap.width))->key, from(gap.later)->key, 1});
  }
  std::vector<KeyedSample> result;
  for (const KeyGap& gap : fine.gaps()) {
    result.insert(result.end(), from(gap.later), from(gap.later + 1));
  }
  return result;
}

}  // namespace consched
