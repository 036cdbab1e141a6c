#pragma once

#include <functional>
#include <vector>

#include "consched/evaluate/phases/profit_curve.hpp"
#include "consched/plan/geometric/optimum.hpp"

namespace consched {

/// A positive function of the phase to minimise. Any thread may call its parts.
struct PhaseProblem {
  struct Cell {
    /// Its lower end bounds the function from below on the whole cell.
    Interval floor;
    /// About the value at the cell's start. It only steers the search.
    Interval guess;
  };
  std::function<Cell(const Rational& start, const Rational& end)> cell;
  /// Encloses the value at one phase.
  std::function<Interval(const Radical& phase)> value;
  /// Values are cheap enough to go on descending after the gap is certified.
  bool polish = false;
};

inline Rational least_gap() { return pow(Rational(10), -30); }

/// The accuracy in bits that a relative gap stands for. Throws InputError outside [least_gap, 1].
Bits gap_bits(const Rational& gap);

/// Branch and bound over [1, b], for the curve's base b. Of nearly equal phases it prefers 1, then
/// a corner of the advice, then one that puts a finish time on a short decimal.
Optimum search_phases(const PhaseProblem& problem, const ProfitCurve& curve, const Rational& gap,
                      const Progress& progress);

}  // namespace consched
