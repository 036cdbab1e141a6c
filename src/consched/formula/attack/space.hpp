// The assignments that a search moves through, as the image of a unit cube.
#pragma once

#include <span>

#include "consched/formula/variables.hpp"
#include "consched/number/random.hpp"

namespace consched::formula {

/// No one map suits every conjecture, so each search has its own. They take turns in two ways:
///
/// - An even one keeps the times of atoms within a factor 2, where every phase occurs once and the
///   margin has few local minima. Most such searches also give each atom its own part of that
///   span. An odd one lets them roam over their whole range. Reals are spaced evenly in one of the
///   two, and by their logarithm in the other.
/// - Variables with few values are held fixed, at each combination in turn. Otherwise a value at
///   which the bound is tight would draw every search away from one at which it fails.
class Space {
 public:
  /// For search `index` of `count`.
  Space(const Variables& variables, std::size_t index, std::size_t count, Random& random);

  std::size_t dimensions() const { return dimensions_; }
  /// Throws as Variables::range_after does.
  Assignment at(std::span<const double> point) const;

 private:
  struct Axis {
    /// The coordinate at which it is held.
    std::optional<double> fixed;
    /// The coordinates that it takes: two for each atom.
    std::size_t width = 1;
  };

  Binding value_at(const Range& range, std::span<const double> point) const;
  Rational number_at(const Range& range, double coordinate) const;
  Points atoms_at(const Range& range, std::span<const double> point) const;

  const Variables* variables_;
  bool even_;
  bool spread_ = false;
  /// Where the factor 2 lies in the range of times, from 0 to 1.
  double octave_;
  std::vector<Axis> axes_;
  std::size_t dimensions_ = 0;
};

}  // namespace consched::formula
