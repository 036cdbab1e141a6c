#pragma once

#include <vector>

#include "consched/schedule/finite_schedule.hpp"

namespace consched {

/// Throws InputError for a robustness below 4, which no schedule can keep.
void require_robustness(const Rational& robustness);

/// Whether a list whose last contract has this length and finish can go on for ever within the
/// robustness r: finish/length is at most ζ₂, the larger root of ρ² − rρ + r. Never for r < 4.
bool can_go_on(const Rational& length, const Rational& finish, const Rational& robustness);

/// The length that follows such a contract: min(2·length, robustness·length − finish).
Rational next_length(const Rational& length, const Rational& finish, const Rational& robustness);

/// A schedule with a first contract and no last: the listed lengths, and then next_length for ever.
class EndlessSchedule {
 public:
  /// Throws InputError unless the lengths rise, keep the robustness `limit` and can go on.
  EndlessSchedule(std::vector<Rational> lengths, Rational limit);

  const FiniteSchedule& listed() const { return listed_; }
  const Rational& limit() const { return limit_; }

  /// The same schedule, listed at least up to the first finish after a time.
  EndlessSchedule listed_past(const Rational& time) const;
  /// Every length times a positive factor.
  EndlessSchedule scaled(const Rational& factor) const;
  /// ℓ(time), which is 0 before the first finish.
  Rational profit(const Rational& time) const;
  /// The supremum of time/ℓ(time) from the first finish on. It lies from 4 to the limit.
  Rational acceleration_ratio() const;
  /// Whether every contract after the list is twice as long as the one before it.
  bool doubles_from_here() const;

 private:
  FiniteSchedule listed_;
  Rational limit_;
};

}  // namespace consched
