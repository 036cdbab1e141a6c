#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "consched/evaluate/objective.hpp"
#include "consched/evaluate/phases/phase_index.hpp"

namespace consched {

/// The mass by phase in machine integers: a histogram, whose buckets are opened on demand.
///
/// For `average` a row's mass is its weight times its phase; otherwise it is as in PhaseIndex.
/// Masses are scaled to a total below 2^61 and rounded down, and any sum of them is short by at
/// most slack().
class PhaseBuckets {
 public:
  /// The index must outlive this.
  PhaseBuckets(const PhaseIndex& index, Objective objective);

  std::size_t count() const { return below_.size() - 1; }
  /// The least key of a bucket, and the mass of the buckets before it.
  std::uint64_t start(std::size_t bucket) const { return first_key + (bucket << shift_); }
  std::uint64_t below(std::size_t bucket) const { return below_[bucket]; }
  std::uint64_t total() const { return below_.back(); }
  std::uint64_t slack() const { return slack_; }

  /// The rows whose phases share one key.
  struct Group {
    std::uint64_t key;
    /// The key of the group before, which for the first of all is that of the last.
    std::uint64_t previous;
    std::uint64_t below;
  };

  /// How many buckets to open at once. Opening takes a search in every octave.
  std::size_t worth_opening() const;
  /// The groups of the buckets from `first` to before `last`, by rising key.
  std::vector<Group> open(std::size_t first, std::size_t last) const;

  /// The distinct phases with this key.
  std::vector<Rational> phases(std::uint64_t key) const;

 private:
  template <typename Visit>
  void for_each_mass(std::size_t first, std::size_t last, unsigned blur, Visit visit) const;
  std::size_t rank(const PhaseIndex::Octave& octave, std::uint64_t key) const;

  const PhaseIndex* index_;
  bool average_;
  /// No sum of masses reaches 2^top_.
  long top_;
  unsigned shift_;
  /// What the histogram's wide sums were shifted right by.
  unsigned cut_ = 0;
  std::vector<std::uint64_t> below_;
  std::uint64_t slack_ = 0;
};

}  // namespace consched
