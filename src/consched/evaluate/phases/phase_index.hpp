#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "consched/advice/points/points.hpp"

namespace consched {

/// Discrete advice folded into one octave, which is all that a doubling schedule sees of it.
///
/// A time with phase m has the ratio 2m/c under a schedule with phase c ≤ m, and 4m/c otherwise. So
/// the expected profit depends only on c and on the mass of the phases from c on, where a time's
/// mass is its probability times 2^octave. The rows of an octave are in order of phase already, so
/// each question takes one search an octave.
class PhaseIndex {
 public:
  /// The rows from `first` to before `last` lie in [2^exponent, 2^(exponent + 1)).
  struct Octave {
    long exponent;
    std::size_t first;
    std::size_t last;
  };

  explicit PhaseIndex(Points points);

  const Points& points() const { return points_; }
  const std::vector<Octave>& octaves() const { return octaves_; }

  /// A place in the order of phases: for each octave, the rank of its first row from there on.
  using Cut = std::vector<std::size_t>;
  /// Before a phase from 1 to 2, and just after it.
  Cut before(const Radical& phase) const;
  Cut after(const Rational& phase) const;

  /// The mass from a cut on; for the moment, the mass times the phase.
  Rational exact_from(Quantity quantity, const Cut& cut) const;
  Interval enclosed_from(Quantity quantity, const Cut& cut, Bits bits) const;

  /// The least phase from a cut on, and one between two cuts that has at least a quarter of their
  /// rows on either side, its own included.
  std::optional<Rational> next(const Cut& cut) const;
  std::optional<Rational> middle(const Cut& from, const Cut& to) const;

 private:
  /// `exact` gives the rank in an octave where the keys leave it in doubt.
  template <typename Exact>
  Cut cut_near(const Radical& phase, Exact exact) const;

  Points points_;
  std::vector<Octave> octaves_;
};

}  // namespace consched
