#pragma once

#include "consched/number/real.hpp"
#include "consched/schedule/growth.hpp"

namespace consched {

/// A schedule that is infinite both ways, with finishes at phase·b^i for every integer i. By
/// Proposition 1, those of base 2 are all the 4-robust schedules on one processor.
class Geometric {
 public:
  /// Plain doubling, X(0).
  Geometric() = default;

  /// The schedule with a contract that finishes at this positive time.
  static Geometric finishing_at(const Radical& time, const Growth& growth = {});
  /// X(λ) for λ in [0, 1), which has a finish at b^(1 − λ).
  static Geometric from_lambda(const Rational& lambda, const Growth& growth = {});
  /// X(index/size), a member of the portfolio S_size.
  static Geometric portfolio_member(long index, long size, const Growth& growth = {});

  const Growth& growth() const { return growth_; }
  /// The finish time in [1, b).
  const Radical& phase() const { return phase_; }
  Real lambda() const;
  Radical finish(long index) const { return growth_.times(phase_, index); }
  Radical length(long index) const { return finish(index) * growth_.length_share(); }
  /// The index of the last contract that finishes at or before a positive time.
  long last_finished(const Radical& time) const { return growth_.period(time / phase_); }
  /// ℓ(time).
  Radical profit(const Radical& time) const { return profit_from(last_finished(time)); }
  /// The same from a finish on: the length of the contract that the least served problem has.
  Radical profit_from(long index) const {
    return length(index + 1 - growth_.platform().team().problems);
  }
  /// The supremum of time/ℓ(time). The ratio climbs until just before a finish.
  Radical robustness() const { return finish(1) / profit_from(0); }

  friend bool operator==(const Geometric& a, const Geometric& b) = default;

 private:
  Growth growth_;
  Radical phase_{1};
};

}  // namespace consched
