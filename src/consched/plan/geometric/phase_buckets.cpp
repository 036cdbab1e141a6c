#include "consched/plan/geometric/phase_buckets.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <set>
#include <utility>

#include "consched/support/parallel.hpp"
#include "consched/support/radix_sort.hpp"

namespace consched {
namespace {

/// A few rows make a few buckets, so that they take the way that many do. 2^14 fit a core's cache.
unsigned bucket_bits(std::size_t rows) {
  return std::clamp(static_cast<unsigned>(std::bit_width(rows)), 3U, 16U) - 2;
}

}  // namespace

/// Calls visit(key, mass, repeats), with the mass in units of 2^(top_ − 125).
template <typename Visit>
void PhaseBuckets::for_each_mass(std::size_t first, std::size_t last, unsigned blur,
                                 Visit visit) const {
  const Reweighting& steps = index_->points().reweighting();
  for (std::size_t step = steps.steps_before(first + 1); first < last; ++step) {
    const std::size_t end = step < steps.ranks.size() ? std::min(steps.ranks[step], last) : last;
    const LeadingBits factor = step > 0 ? (*steps.products)[step - 1] : LeadingBits{0, first_key};
    index_->points().rows().for_each_row(
        std::exchange(first, end), end, average_ ? 0 : blur,
        [=, top = top_, average = average_](std::size_t, LeadingBits time, LeadingBits weight,
                                            bool repeats) {
          LeadingBits mass = step > 0 ? cut_product(weight, factor) : weight;
          mass = average ? cut_product({0, time.key}, mass)
                         : LeadingBits{time.octave + mass.octave, mass.key};
          const auto depth = static_cast<unsigned>(std::min(top - mass.octave, 127L));
          visit(time.key, Wide{mass.key} << 64U >> depth, repeats);
        });
  }
}

PhaseBuckets::PhaseBuckets(const PhaseIndex& index, Objective objective)
    : index_(&index),
      average_(objective == Objective::average),
      top_(octave(index.points().total_weight()) + 1 +
           (average_ ? 1 : index.octaves().back().exponent)),
      shift_(LeadingBits::key_bits - bucket_bits(index.points().size())) {
  constexpr std::size_t batch = 1U << 17U;
  const std::size_t rows = index.points().size();
  const std::size_t batches = (rows + batch - 1) / batch;
  std::vector<std::vector<Wide>> masses(std::min(thread_count(), batches),
                                        std::vector<Wide>(first_key >> shift_));
  parallel_for(batches, [&](std::size_t i, std::size_t worker) {
    for_each_mass(i * batch, std::min(rows, (i + 1) * batch), shift_,
                  [sums = masses[worker].data(), by = shift_](std::uint64_t key, Wide mass, bool) {
                    sums[(key - first_key) >> by] += mass;
                  });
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
  // short by a share of 2^-61; twice the sum of those shares covers their compounding.
  slack_ = 2 * rows + 1 + 2 * (2 * index.points().reweighting().ranks.size() + 4);
}

std::size_t PhaseBuckets::rank(const PhaseIndex::Octave& octave, std::uint64_t key) const {
  return index_->points().rows().rank(LeadingBits{octave.exponent, key});
}

std::size_t PhaseBuckets::worth_opening() const {
  return 16 + 4 * count() * index_->octaves().size() / index_->points().size();
}

std::vector<PhaseBuckets::Group> PhaseBuckets::open(std::size_t first, std::size_t last) const {
  // Each entry is a key and a mass.
  std::vector<std::array<std::uint64_t, 2>> entries;
  std::uint64_t previous = 0;
  std::uint64_t latest = 0;
  const SortedRows& rows = index_->points().rows();
  for (const PhaseIndex::Octave& octave : index_->octaves()) {
    const std::size_t from = rank(octave, start(first));
    previous = from > octave.first ? std::max(previous, rows.bits(from - 1).key) : previous;
    latest = std::max(latest, rows.bits(octave.last - 1).key);
    for_each_mass(from, rank(octave, start(last)), 0,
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

std::vector<Rational> PhaseBuckets::phases(std::uint64_t key) const {
  std::set<Rational> found;
  const Points& points = index_->points();
  for (const PhaseIndex::Octave& octave : index_->octaves()) {
    for (std::size_t at = rank(octave, key), end = rank(octave, key + 1); at < end;) {
      const Rational time = points.time(at);
      found.insert(phase_of(time));
      at = points.rank_after(time);
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace consched
