#pragma once

#include <map>
#include <vector>

#include "consched/number/rational.hpp"

namespace consched {

/// A small linear program with positive variables.
struct LinearProgram {
  struct Variable {
    Rational least;
    Rational most;
    /// Its factor in the objective, which is maximised.
    Rational gain;
  };
  /// Σ factor·variable, by the variables' indices.
  using Sum = std::map<std::size_t, Rational>;

  std::vector<Variable> variables;
  /// Each must be at most 0.
  std::vector<Sum> constraints;
};

/// The exact vertex that a simplex method in doubles takes for the best. Nothing is promised of it:
/// the caller repairs and judges it.
std::vector<Rational> likely_best_vertex(const LinearProgram& program);

/// A certain upper bound on the objective, from the multipliers that the same method ends with.
Rational dual_bound(const LinearProgram& program);

}  // namespace consched
