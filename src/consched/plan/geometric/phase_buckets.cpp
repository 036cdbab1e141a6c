#include "consched/plan/geometric/phase_buckets.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <set>
#include <utility>

#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"
#include "consched/support/radix_sort.hpp"

namespace consched {
namespace {

/// A few rows make a few buckets, so that they take the way that many do. 2^14 fit a core's cache.
unsigned bucket_bits(std::size_t rows) {
  return std::clamp(static_cast<unsigned>(std::bit_width(rows)), 3U, 16U) - 2;
}

std::pair<std::uint64_t, std::uint64_t> keys_of_base(const Growth& growth) {
  if (growth.base() > Radical(2)) {
    throw InputError("only a base of at most 2 can be planned for");
  }
  const Interval key = ldexp(growth.base().enclose(96), LeadingBits::key_bits);
  return {mpfr_get_ui(&key.raw()->left, MPFR_RNDD), mpfr_get_ui(&key.raw()->right, MPFR_RNDU)};
}

}  // namespace

/// For a row whose key is the boundary or the one before it.
[[gnu::noinline]] std::uint64_t PhaseBuckets::settled_key(const PhaseIndex::Period& period,
                                                          std::size_t rank,
                                                          std::uint64_t boundary) const {
  return rank >= index_->rank(period, boundary) ? boundary : boundary - grain();
}

std::uint64_t PhaseBuckets::key_of(const PhaseIndex::Period& period, std::size_t rank,
                                   LeadingBits time) const {
  // A phase of 1 may be cut to just below that.
  const LeadingBits phase = cut_product(time, period.inverse);
  const std::uint64_t least = phase.octave < 0 ? phase.key / 2 : phase.key;
  const std::uint64_t boundary = (least + index_->key_error()) & ~(grain() - 1);
  return boundary <= least ? boundary : settled_key(period, rank, boundary);
}

/// Calls visit(key, mass, repeats) for rows of one period, with the mass in units of 2^(top_ −
/// 125).
template <typename Visit>
void PhaseBuckets::for_each_mass(const PhaseIndex::Period& period, std::size_t first,
                                 std::size_t last, unsigned blur, Visit visit) const {
  const Reweighting& steps = index_->points().reweighting();
  // For b = 2 a time's bits are those of its phase, so nothing needs to be multiplied.
  const bool exact = index_->key_error() == 0;
  for (std::size_t step = steps.steps_before(first + 1); first < last; ++step) {
    const std::size_t end = step < steps.ranks.size() ? std::min(steps.ranks[step], last) : last;
    const LeadingBits factor = step > 0 ? (*steps.products)[step - 1] : LeadingBits{0, first_key};
    const auto weighted = [=](LeadingBits weight) {
      return step > 0 ? cut_product(weight, factor) : weight;
    };
    const auto add = [=, top = top_](std::uint64_t key, LeadingBits mass, bool repeats) {
      const auto depth = static_cast<unsigned>(std::min(top - mass.octave, 127L));
      visit(key, Wide{mass.key} << 64U >> depth, repeats);
    };
    const SortedRows& rows = index_->points().rows();
    if (exact) {
      rows.for_each_row(
          first, end, average_ ? 0 : blur,
          [=, average = average_](std::size_t, LeadingBits time, LeadingBits weight, bool repeats) {
            const LeadingBits own = weighted(weight);
            add(time.key,
                average ? cut_product({0, time.key}, own)
                        : LeadingBits{time.octave + own.octave, own.key},
                repeats);
          });
    } else {
      rows.for_each_row(
          first, end, 0,
          [=, this](std::size_t rank, LeadingBits time, LeadingBits weight, bool repeats) {
            const LeadingBits scale = average_ ? cut_product(time, period.inverse) : period.scale;
            add(key_of(period, rank, time), cut_product(scale, weighted(weight)), repeats);
          });
    }
    first = end;
  }
}

PhaseBuckets::PhaseBuckets(const PhaseIndex& index, Objective objective)
    : index_(&index),
      average_(objective == Objective::average),
      base_keys_(keys_of_base(index.growth())),
      top_(octave(index.points().total_weight()) + 2 +
           (average_ ? 0 : index.periods().back().scale.octave)),
      shift_(static_cast<unsigned>(std::bit_width(base_keys_.second - first_key - 1)) -
             bucket_bits(index.points().size())) {
  constexpr std::size_t batch = 1U << 17U;
  const std::size_t rows = index.points().size();
  const std::size_t batches = (rows + batch - 1) / batch;
  std::vector<std::vector<Wide>> masses(
      std::min(thread_count(), batches),
      std::vector<Wide>(((base_keys_.second - first_key - 1) >> shift_) + 1));
  parallel_for(batches, [&](std::size_t i, std::size_t worker) {
    const std::size_t first = i * batch;
    const std::size_t last = std::min(rows, first + batch);
    for (auto period =
             std::ranges::upper_bound(index.periods(), first, {}, &PhaseIndex::Period::last);
         period != index.periods().end() && period->first < last; ++period) {
      for_each_mass(
          *period, std::max(first, period->first), std::min(last, period->last), shift_,
          [sums = masses[worker].data(), by = shift_](std::uint64_t key, Wide mass, bool) {
            sums[(key - first_key) >> by] += mass;
          });
    }
  });
  std::vector<Wide> running{0};
  for (std::size_t bucket = 0; bucket < masses.front().size(); ++bucket) {
    running.push_back(running.back());
    for (const std::vector<Wide>& part : masses) {
      running.back() += part[bucket];
    }
  }
  cut_ = static_cast<unsigned>(std::bit_width(high_half((running.back() + rows) << 3U)));
  for (const Wide sum : running) {
    below_.push_back(low_half(sum >> cut_));
  }
  // Each row is rounded down twice. Its mass is a product of at most 2·steps + 4 cut factors, each
  // short by a share of 2^-61; twice the sum of those shares covers their compounding. The
  // period's factor is short by the index's error.
  slack_ =
      2 * rows + 1 + 2 * (2 * index.points().reweighting().ranks.size() + 4) + index.key_error();
}

std::size_t PhaseBuckets::worth_opening() const {
  return 16 + 32 * count() * index_->periods().size() / index_->points().size();
}

std::vector<PhaseBuckets::Group> PhaseBuckets::open(std::size_t first, std::size_t last) const {
  // Each entry is a key and a mass.
  std::vector<std::array<std::uint64_t, 2>> entries;
  std::uint64_t previous = 0;
  std::uint64_t latest = 0;
  const SortedRows& rows = index_->points().rows();
  for (const PhaseIndex::Period& period : index_->periods()) {
    const auto key_before = [&](std::size_t rank) {
      return key_of(period, rank - 1, rows.bits(rank - 1));
    };
    const std::size_t from = index_->rank(period, start(first));
    previous = from > period.first ? std::max(previous, key_before(from)) : previous;
    latest = std::max(latest, key_before(period.last));
    for_each_mass(period, from, index_->rank(period, start(last)), 0,
                  [&](std::uint64_t key, Wide mass, bool repeats) {
                    if (!repeats) {
                      entries.push_back({key, 0});
                    }
                    entries.back()[1] += low_half(mass >> cut_);
                  });
  }
  std::vector<std::array<std::uint64_t, 2>> scratch(entries.size());
  radix_sort(std::span(entries), std::span(scratch));

  std::vector<Group> groups;
  groups.reserve(entries.size());
  previous = previous == 0 ? latest : previous;
  std::uint64_t passed = below(first);
  for (const auto& [key, mass] : entries) {
    if (groups.empty() || key != previous) {
      groups.push_back({key, std::exchange(previous, key), passed});
    }
    passed += mass;
  }
  return groups;
}

std::vector<Radical> PhaseBuckets::phases(std::uint64_t key) const {
  std::set<Radical> found;
  const Points& points = index_->points();
  for (const PhaseIndex::Period& period : index_->periods()) {
    for (std::size_t at = index_->rank(period, key), end = index_->rank(period, key + grain());
         at < end; at = points.rank_after(points.time(at))) {
      found.insert(index_->phase(period, at));
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace consched
