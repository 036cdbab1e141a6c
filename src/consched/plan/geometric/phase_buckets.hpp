#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "consched/evaluate/objective.hpp"
#include "consched/evaluate/phases/phase_index.hpp"

namespace consched {

/// The mass by phase in machine integers: a histogram, whose buckets are opened on demand.
///
/// For `average` a row's mass is its weight times its phase; otherwise it is as in PhaseIndex.
/// Masses are scaled to a total below 2^61 and rounded down, and any sum of them is short by at
/// most slack().
///
/// A row's key is its phase times first_key, rounded down exactly to a multiple of grain(). So rows
/// with different keys are ordered as those are.
class PhaseBuckets {
 public:
  /// The index must outlive this. Throws InputError for a base above 2, which no optimum has.
  PhaseBuckets(const PhaseIndex& index, Objective objective);

  std::size_t count() const { return below_.size() - 1; }
  /// The least key of a bucket, and the mass of the buckets before it.
  std::uint64_t start(std::size_t bucket) const { return first_key + (bucket << shift_); }
  std::uint64_t below(std::size_t bucket) const { return below_[bucket]; }
  std::uint64_t total() const { return below_.back(); }
  std::uint64_t slack() const { return slack_; }
  /// Wide enough that few phases are within the index's error of a multiple.
  std::uint64_t grain() const { return index_->key_error() == 0 ? 1 : std::uint64_t{1} << 18U; }
  /// b·first_key lies from the first to the second.
  std::pair<std::uint64_t, std::uint64_t> base_keys() const { return base_keys_; }

  /// The rows whose phases share one key.
  struct Group {
    std::uint64_t key;
    /// The key of the group before, which for the first of all is that of the last.
    std::uint64_t previous;
    std::uint64_t below;
  };

  /// How many buckets to open at once. Opening takes a search in every period.
  std::size_t worth_opening() const;
  /// The groups of the buckets from `first` to before `last`, by rising key.
  std::vector<Group> open(std::size_t first, std::size_t last) const;

  /// The distinct phases with this key, in rising order.
  std::vector<Radical> phases(std::uint64_t key) const;

 private:
  template <typename Visit>
  void for_each_mass(const PhaseIndex::Period& period, std::size_t first, std::size_t last,
                     unsigned blur, Visit visit) const;
  std::uint64_t key_of(const PhaseIndex::Period& period, std::size_t rank, LeadingBits time) const;
  std::uint64_t settled_key(const PhaseIndex::Period& period, std::size_t rank,
                            std::uint64_t boundary) const;

  const PhaseIndex* index_;
  bool average_;
  std::pair<std::uint64_t, std::uint64_t> base_keys_;
  /// No sum of masses reaches 2^top_.
  long top_;
  unsigned shift_;
  /// What the histogram's wide sums were shifted right by.
  unsigned cut_ = 0;
  std::vector<std::uint64_t> below_;
  std::uint64_t slack_ = 0;
};

}  // namespace consched
