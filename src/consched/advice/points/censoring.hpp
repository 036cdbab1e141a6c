#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "consched/advice/points/sorted_rows.hpp"

namespace consched {

/// Reduced fractions above 1. Those of a log without weights are ratios of counts, and are held in
/// words, since a long log has millions of them.
class StepRatios {
 public:
  using Counts = std::array<std::uint64_t, 2>;
  explicit StepRatios(std::vector<Counts> counts) : counts_(std::move(counts)) {}
  explicit StepRatios(std::vector<Rational> fractions) : fractions_(std::move(fractions)) {}

  /// A step's numerator and denominator. They only point into this, and must not be written to.
  struct Terms {
    mpz_t above;
    mpz_t below;
  };
  Terms terms(std::size_t step) const;
  Rational operator[](std::size_t step) const;
  /// The length of a step's numerator.
  std::size_t bits(std::size_t step) const;

 private:
  std::vector<Counts> counts_;
  std::vector<Rational> fractions_;
};

/// Kaplan and Meier's estimate, as factors on the weights of the interruptions.
///
/// A censored row hands its weight to all later rows in proportion. So at each run of censored
/// rows, of weight w with R still to come, the factor on the later ones grows by (R + w)/R. Only
/// these short ratios are kept: their products would take quadratic memory.
struct Reweighting {
  /// Step i applies to the interruptions from ranks[i] on.
  std::vector<std::size_t> ranks;
  std::shared_ptr<const StepRatios> ratios;
  /// The product of the ratios up to each step, cut as by cut_product.
  std::shared_ptr<const std::vector<LeadingBits>> products;

  /// The number of steps that apply only from before this rank.
  std::size_t steps_before(std::size_t rank) const;
  /// About the length of the exact product of all ratios, before any cancelling.
  std::size_t exact_bits() const;
};

/// `rows` has `ended` interruptions, and then one row for the censored ones from `outliving` on, if
/// there are any. At equal times the interruptions come first.
Reweighting kaplan_meier(const SortedRows& rows, std::size_t ended, const SortedRows& censored,
                         std::size_t outliving);

/// The sum over some reweighted rows, and the factor after them. Both are still to be divided by
/// the whole number `below`: cancelling at each step would cost more than all the rest.
struct GrownSum {
  Rational sum;
  Rational growth = 1;
  Rational below = 1;
};

/// Sums the rows from `first` to before `last`, with a factor that is 1 before the rank `start`.
GrownSum grown_sum(const SortedRows& rows, const Reweighting& steps, Quantity quantity,
                   std::size_t start, std::size_t first, std::size_t last);

}  // namespace consched
