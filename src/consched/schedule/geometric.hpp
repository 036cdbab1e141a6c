#pragma once

#include "consched/number/radical.hpp"
#include "consched/number/real.hpp"

namespace consched {

/// A bi-infinite doubling schedule. Its contracts finish at phase·2^i for every integer i, and each
/// is half as long as its finish time. By Proposition 1 these are all the 4-robust schedules.
class Geometric {
 public:
  /// Plain doubling, X(0).
  Geometric() = default;

  /// The schedule with a contract that finishes at this positive time.
  static Geometric finishing_at(const Radical& time);
  /// X(λ) for λ in [0, 1).
  static Geometric from_lambda(const Rational& lambda);
  /// X(index/size), a member of the portfolio S_size.
  static Geometric portfolio_member(long index, long size);

  /// The finish time in [1, 2).
  const Radical& phase() const { return phase_; }
  Real lambda() const;
  Radical finish(long index) const;
  Radical length(long index) const;
  /// The index of the last contract that finishes at or before a positive time.
  long last_finished(const Radical& time) const;
  /// ℓ(time): the length of that contract.
  Radical profit(const Radical& time) const;
  /// The supremum of time/ℓ(time).
  Rational robustness() const;

  friend bool operator==(const Geometric& a, const Geometric& b) = default;

 private:
  Radical phase_{1};
};

}  // namespace consched
