#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "consched/advice/points/sorted_rows.hpp"

namespace consched {

/// Kaplan and Meier's estimate, as factors on the weights of the interruptions.
///
/// A censored row hands its weight to all later rows in proportion. So at each run of censored
/// rows, of weight w with R still to come, the factor on the later ones grows by (R + w)/R. Only
/// these short ratios are kept: their products would take quadratic memory.
struct Reweighting {
  /// Step i applies to the interruptions from ranks[i] on.
  std::vector<std::size_t> ranks;
  std::shared_ptr<const std::vector<Rational>> ratios;
  /// The product of the ratios up to each step, cut as by cut_product.
  std::shared_ptr<const std::vector<LeadingBits>> products;

  /// The number of steps that apply only from before this rank.
  std::size_t steps_before(std::size_t rank) const;
  /// About the length of the exact product of all ratios, before any cancelling.
  std::size_t exact_bits() const;
};

/// For the first `count` censored rows, each of which must have a later interruption. At equal
/// times the interruptions come first.
Reweighting kaplan_meier(const SortedRows& interruptions, const SortedRows& censored,
                         std::size_t count);

}  // namespace consched
