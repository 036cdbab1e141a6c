#pragma once

#include <memory>
#include <string>
#include <vector>

#include "consched/advice/points/censoring.hpp"
#include "consched/number/real.hpp"

namespace consched {

/// Discrete advice: weighted times, from a file, an expression or the library alike. The worst-case
/// objective reads it as a prediction set. It is immutable, and copies share their data.
///
/// Its rows are in order of time, and every question about it is one about ranks: `rank` finds
/// where a time falls, and `from` sums what lies from there on. Both take logarithmic time.
class Points {
 public:
  /// Times must be positive and weights not negative. Rows of weight 0 are dropped, and at least
  /// one must be left.
  explicit Points(std::vector<Atom> atoms);
  /// With censored rows it is Kaplan and Meier's estimate. What outlives the log is put at its
  /// latest time.
  explicit Points(PointsBuilder interruptions, PointsBuilder censored = {});
  static Points equally_likely(const std::vector<Rational>& times);

  /// The rows that carry weight. Several may have one time.
  const SortedRows& rows() const;
  const Reweighting& reweighting() const;
  std::size_t size() const { return rows().size(); }
  Rational time(std::size_t rank) const { return rows().time(rank); }
  std::size_t rank(const Radical& time) const { return rows().rank(time); }
  std::size_t rank_after(const Rational& time) const { return rows().rank_after(time); }
  const Rational& earliest() const;
  const Rational& latest() const;
  const Rational& total_weight() const;

  /// The probability of the rows from a rank on; for the moment, their part of the mean.
  Rational exact_from(Quantity quantity, std::size_t rank) const;
  Rational exact_between(Quantity quantity, std::size_t first, std::size_t last) const;
  Interval enclosed_from(Quantity quantity, std::size_t rank, Bits bits) const;
  /// The same: exact if is_exact(), and otherwise a recipe.
  Real from(Quantity quantity, std::size_t rank) const;
  /// False for a long censored log, whose exact sums have too many digits to be worth forming.
  bool is_exact() const { return exact_; }
  /// The same advice, with is_exact() as given whatever that costs.
  Points with_exact(bool exact) const;

  // These three are exact, so they are slow for a long censored log. Advice::mean is not.
  Rational mean() const { return exact_from(Quantity::moment, 0); }
  /// Distinct times in rising order, for the plain references and certificates. The weights add up
  /// to total_weight().
  const std::vector<Atom>& atoms() const;
  /// An expression that reads back as the same advice.
  std::string text() const;

  /// The probability of outliving the log: 0 unless its latest row is censored.
  Real beyond_latest() const;

  /// min(z, limit) and z + delay.
  Points capped(const Rational& limit) const;
  Points shifted(const Rational& delay) const;
  /// z − elapsed, given that z is above it. Some time must be.
  Points after(const Rational& elapsed) const;

  /// The rows of the log are numbered from 0 to below this, censored ones last.
  std::size_t log_size() const;
  /// As SortedRows::settle_ties, with a label for each of those.
  void settle_ties(std::span<std::uint32_t> labels) const;
  /// The advice that the log would give with only some of its rows.
  Points refitted(RowChoice keep) const;
  /// Some rows of the log with the probabilities that they have in the whole, which add up to less
  /// than 1. Nothing if none of them carries weight.
  std::optional<Points> part(RowChoice keep) const;

 private:
  struct Data;
  explicit Points(std::shared_ptr<Data> data);

  std::shared_ptr<Data> data_;
  bool exact_ = true;
};

}  // namespace consched
