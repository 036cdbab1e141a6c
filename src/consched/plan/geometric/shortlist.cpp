#include "consched/plan/geometric/shortlist.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "consched/plan/geometric/phase_buckets.hpp"
#include "consched/support/parallel.hpp"

// A score rises as a ratio falls. With A the whole mass and B the mass below the phase c, it is
// c·(A + (b − 1)(A − B)) for `expected` and c/(A + (b − 1)B) for `average`. For `worst` it is c
// over the phase before.
//
// A group may hold several phases that its key cannot tell apart. Its lowest has at least the least
// score, and none has more than the most.

namespace consched {
namespace {

using Group = PhaseBuckets::Group;

struct ScoreRange {
  Wide least;
  Wide most;
};

/// A phase lies from `low` to before `high`, as keys.
struct KeyRange {
  std::uint64_t low;
  std::uint64_t high;
};

ScoreRange mass_score(const PhaseBuckets& buckets, bool average, KeyRange phase,
                      std::uint64_t below) {
  const std::uint64_t total = buckets.total();
  const Wide part = average ? below : total - std::min(below, total);
  const auto [low_base, high_base] = buckets.base_keys();
  const std::uint64_t low = total + low_half(part * (low_base - first_key) / first_key);
  const std::uint64_t high =
      total + low_half((part * (high_base - first_key) + first_key - 1) / first_key);
  const std::uint64_t least = average ? low : low - std::min(low, buckets.slack());
  const std::uint64_t most = high + 2 * buckets.slack();
  if (average) {
    return {(Wide{phase.low} << 61U) / most, (Wide{phase.high} << 61U) / least + 1};
  }
  return {Wide{phase.low} * least, Wide{phase.high} * most};
}

KeyRange keys_of(const PhaseBuckets& buckets, const Group& group) {
  return {group.key, group.key + buckets.grain()};
}

ScoreRange gap_score(const PhaseBuckets& buckets, const Group& group) {
  // The phase before the first is the last over b.
  const auto [low, high] =
      group.previous >= group.key ? buckets.base_keys() : std::pair(first_key, first_key);
  return {Wide{group.key} * low / (group.previous + buckets.grain()),
          Wide{group.key + buckets.grain()} * high / group.previous + 1};
}

/// Keeps the keys that no other is sure to beat on both of two scores.
class Contenders {
 public:
  void add(std::uint64_t key, const ScoreRange& first, const ScoreRange& second) {
    if (is_beaten(first.most, second.most)) {
      return;
    }
    kept_.push_back({key, first, second});
    const auto next = stairs_.lower_bound(first.least);
    if (next == stairs_.end() || next->second < second.least) {
      const auto own = stairs_.insert_or_assign(first.least, second.least).first;
      while (own != stairs_.begin() && std::prev(own)->second <= second.least) {
        stairs_.erase(std::prev(own));
      }
    }
  }

  void absorb(const Contenders& other) {
    for (const Entry& entry : other.kept_) {
      add(entry.key, entry.first, entry.second);
    }
  }

  std::vector<std::uint64_t> keys() const {
    std::vector<std::uint64_t> result;
    for (const Entry& entry : kept_) {
      if (!is_beaten(entry.first.most, entry.second.most)) {
        result.push_back(entry.key);
      }
    }
    std::ranges::sort(result);
    return result;
  }

 private:
  struct Entry {
    std::uint64_t key;
    ScoreRange first;
    ScoreRange second;
  };

  bool is_beaten(Wide first, Wide second) const {
    const auto better = stairs_.upper_bound(first);
    return better != stairs_.end() && better->second > second;
  }

  std::vector<Entry> kept_;
  /// Pairs of scores that are reached. As the first rises the second falls.
  std::map<Wide, Wide> stairs_;
};

/// Opens the buckets that `wanted` accepts, and offers each of their groups to `score`.
template <typename Wanted, typename Score>
std::vector<Radical> contending_phases(const PhaseBuckets& buckets, Wanted wanted, Score score) {
  const std::size_t most_at_once = buckets.worth_opening();
  std::vector<std::pair<std::size_t, std::size_t>> runs;
  for (std::size_t bucket = 0; bucket < buckets.count(); ++bucket) {
    if (!wanted(bucket)) {
      continue;
    }
    if (runs.empty() || runs.back().second < bucket || bucket % most_at_once == 0) {
      runs.emplace_back(bucket, bucket);
    }
    ++runs.back().second;
  }
  // Threads are not worth starting for a few runs.
  constexpr std::size_t batch = 8;
  std::vector<Contenders> found(thread_count());
  parallel_for((runs.size() + batch - 1) / batch, [&](std::size_t index, std::size_t worker) {
    for (std::size_t i = index * batch; i < std::min(runs.size(), (index + 1) * batch); ++i) {
      for (const Group& group : buckets.open(runs[i].first, runs[i].second)) {
        const auto [first, second] = score(group);
        found[worker].add(group.key, first, second);
      }
    }
  });
  Contenders all;
  for (const Contenders& part : found) {
    all.absorb(part);
  }
  std::vector<Radical> phases;
  for (const std::uint64_t key : all.keys()) {
    std::ranges::move(buckets.phases(key), std::back_inserter(phases));
  }
  return phases;
}

/// For `expected` and `average`. `allowed` encloses the last phase that may be chosen at or below
/// one in a range; taking that one only lowers the mass below.
template <typename Allowed>
std::vector<Radical> phases_by_mass(const PhaseIndex& index, Objective objective, Allowed allowed) {
  const PhaseBuckets buckets(index, objective);
  const auto score = [&](KeyRange phase, std::uint64_t below) {
    return mass_score(buckets, objective == Objective::average, allowed(phase), below);
  };
  std::vector<Wide> most(buckets.count());
  Wide floor = 0;
  for (std::size_t bucket = 0; bucket < buckets.count(); ++bucket) {
    const ScoreRange range =
        score({buckets.start(bucket), buckets.start(bucket + 1)}, buckets.below(bucket));
    floor = std::max(floor, range.least);
    most[bucket] = range.most;
  }
  return contending_phases(
      buckets, [&](std::size_t bucket) { return most[bucket] >= floor; },
      [&](const Group& group) {
        const ScoreRange range = score(keys_of(buckets, group), group.below);
        return std::pair(range, range);
      });
}

bool every_bucket(std::size_t /*bucket*/) { return true; }

KeyRange keys_around(const Interval& key) {
  return {mpfr_get_ui(&key.raw()->left, MPFR_RNDD), mpfr_get_ui(&key.raw()->right, MPFR_RNDD) + 1};
}

/// From the highest member taken one period down, which serves the phases below the lowest.
std::vector<KeyRange> member_keys(long size, const Radical& lowest, const Radical& base) {
  const Interval step = pow(base, fraction(1, size)).enclose(128);
  Interval phase = (lowest * pow(base, fraction(-1, size)) * Radical(first_key)).enclose(128);
  std::vector<KeyRange> keys;
  for (long i = 0; i <= size; ++i, phase = phase * step) {
    keys.push_back(keys_around(phase));
  }
  return keys;
}

}  // namespace

std::vector<Radical> optimum_shortlist(const PhaseIndex& index, Objective objective) {
  if (objective != Objective::worst) {
    return phases_by_mass(index, objective, std::identity());
  }
  const PhaseBuckets buckets(index, objective);
  return contending_phases(buckets, every_bucket, [&](const Group& group) {
    const ScoreRange range = gap_score(buckets, group);
    return std::pair(range, range);
  });
}

// Until a phase passes one of the advice's, raising it only adds profit. So the best member is the
// last at or below some advised phase.
std::vector<Radical> portfolio_shortlist(const PhaseIndex& index, long size,
                                         const Radical& lowest) {
  const Radical& base = index.growth().base();
  const std::vector<KeyRange> keys = member_keys(size, lowest, base);
  // The last member that is sure to lie at or below the phase, and the last that may.
  const auto members = [&](KeyRange phase) {
    const auto sure = std::ranges::upper_bound(keys, phase.low, {}, &KeyRange::high);
    const auto maybe = std::ranges::lower_bound(keys, phase.high, {}, &KeyRange::low);
    return std::pair(std::max(sure - keys.begin(), 1L) - 1, maybe - keys.begin() - 1);
  };
  const auto allowed = [&](KeyRange phase) {
    const auto [sure, maybe] = members(phase);
    return KeyRange{keys[static_cast<std::size_t>(sure)].low,
                    keys[static_cast<std::size_t>(maybe)].high};
  };
  std::set<long> steps;
  for (const Radical& phase : phases_by_mass(index, Objective::expected, allowed)) {
    const auto [sure, maybe] =
        members(keys_around(ldexp(phase.enclose(128), LeadingBits::key_bits)));
    for (long place = sure; place <= maybe; ++place) {
      steps.insert((place + size - 1) % size);
    }
  }
  std::vector<Radical> phases;
  phases.reserve(steps.size());
  for (const long step : steps) {
    phases.push_back(lowest * pow(base, fraction(step, size)));
  }
  return phases;
}

std::vector<Radical> front_shortlist(const PhaseIndex& index) {
  const PhaseBuckets buckets(index, Objective::average);
  return contending_phases(buckets, every_bucket, [&](const Group& group) {
    return std::pair(gap_score(buckets, group),
                     mass_score(buckets, true, keys_of(buckets, group), group.below));
  });
}

}  // namespace consched
