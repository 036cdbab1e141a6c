#pragma once

#include <cstdint>

#include "consched/claims/claim.hpp"

namespace consched {

struct Checked {
  Instance instance;
  Verdict verdict;
};

struct Approach {
  long size = 0;
  /// How many instances had their margin measured.
  std::size_t evaluations = 0;
  /// The one with the least margin, checked in full.
  Checked closest;
};

struct SearchLimits {
  std::size_t evaluations = 80000;
  /// The search ends once the margin is below this.
  double margin = 5e-4;
};

/// Looks for a counterexample of one size by descending the claim's margin from random starts. It
/// sees the margin alone. Doubles steer it; the verdict on what it finds is rigorous.
Approach search(const Claim& claim, long size, std::uint64_t seed, SearchLimits limits = {});

}  // namespace consched
