#pragma once

// The samples' mass by phase, and the bounds on the objective that follow from it.

#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/plan/discrete/sample_keys.hpp"
#include "consched/plan/objective.hpp"

namespace consched {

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

/// A bucket, with the rounded mass of all the samples below it.
struct MassCell {
  std::size_t bucket;
  Wide below;
};

/// Some of 2^bits buckets, in rising order.
struct MassCells {
  unsigned bits;
  std::vector<MassCell> cells;

  Buckets buckets() const;
};

/// Bounds on a score that rises as the consistency falls: c·(2A − B) for `expected` and c/(A + B)
/// for `average`, where A is the whole mass and B the mass below the phase c.
class Histogram {
 public:
  Histogram(const Points& points, const Samples& samples, Objective objective);

  MassCells all_cells() const;
  /// Cuts each cell into 16. `inside` must hold exactly the samples that lie in the cells.
  MassCells split(const MassCells& coarse, const Samples& inside) const;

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

  void add_block(const Samples::Block& block, Wide* masses) const;

  MassRule rule_;
  Wide rounding_;
  unsigned bits_;
  Buckets grid_;
  std::vector<Wide> below_;
  unsigned cut_ = 0;
};

}  // namespace consched
