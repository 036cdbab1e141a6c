#pragma once

#include <vector>

#include "consched/number/rational.hpp"

namespace consched {

/// The supremum of time/ℓ(time) over a range of interruptions, and where it arises.
struct WorstInterruption {
  Rational ratio;
  Rational time;
  /// The ratio is approached from just before `time`, and not attained.
  bool just_before = false;
};

/// Contracts of any positive lengths, run one after another from time 0.
class FiniteSchedule {
 public:
  explicit FiniteSchedule(std::vector<Rational> lengths);

  const std::vector<Rational>& lengths() const { return lengths_; }
  const std::vector<Rational>& finishes() const { return finishes_; }
  /// Every length times a positive factor.
  FiniteSchedule scaled(const Rational& factor) const;
  /// ℓ(time): the longest contract finished by then, and 0 before the first finish.
  Rational profit(const Rational& time) const;
  /// The acceleration ratio over interruptions from the first finish to the last.
  WorstInterruption acceleration_ratio() const;

 private:
  std::vector<Rational> lengths_;
  std::vector<Rational> finishes_;
  std::vector<Rational> longest_;
};

}  // namespace consched
