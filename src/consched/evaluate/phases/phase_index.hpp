#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/schedule/growth.hpp"

namespace consched {

/// Discrete advice folded into one period [1, b), which is all that a geometric schedule sees of
/// it.
///
/// A time m·b^k has the profit c·b^(k+1)/r under a schedule with phase c ≤ m, and c·b^k/r
/// otherwise. So the expected profit depends only on c and on the mass of the phases from c on,
/// where a time's mass is its probability times b^k. The rows of a period are in order of phase
/// already, so each question takes one search a period.
class PhaseIndex {
 public:
  /// The rows from `first` to before `last` lie in [b^exponent, b^(exponent + 1)).
  struct Period {
    long exponent;
    std::size_t first;
    std::size_t last;
    /// b^exponent and its inverse, cut.
    LeadingBits scale;
    LeadingBits inverse;
  };

  explicit PhaseIndex(Points points, Growth growth = {});

  const Points& points() const { return points_; }
  const Growth& growth() const { return growth_; }
  /// Those that hold a row.
  const std::vector<Period>& periods() const { return periods_; }
  /// Leading bits times a period's scale or inverse fall short by less than this many units of
  /// their key. For b = 2 they are exact, and this is 0.
  std::uint64_t key_error() const { return growth_.doubles() ? 0 : 8; }

  Radical phase(const Period& period, std::size_t rank) const;
  /// The first of a period's rows whose phase is at least key/first_key.
  std::size_t rank(const Period& period, std::uint64_t key) const;

  /// A place in the order of phases: for each period, the rank of its first row from there on.
  using Cut = std::vector<std::size_t>;
  /// Before a phase from 1 to b, and just after it.
  Cut before(const Radical& phase) const;
  Cut after(const Radical& phase) const;

  /// The mass from a cut on; for the moment, the mass times the phase.
  Real exact_from(Quantity quantity, const Cut& cut) const;
  Interval enclosed_from(Quantity quantity, const Cut& cut, Bits bits) const;

  /// The least phase from a cut on, and one between two cuts that has about a quarter of their rows
  /// or more on either side.
  std::optional<Radical> next(const Cut& cut) const;
  std::optional<Radical> middle(const Cut& from, const Cut& to) const;

 private:
  /// The rank of a phase whose bits lie in a range. `exact` gives it where they leave it in doubt.
  template <typename Exact>
  std::size_t rank_near(const Period& period, LeadingBits least, LeadingBits most,
                        Exact exact) const;
  Cut cut_at(const Radical& phase, bool after) const;
  LeadingBits rough_phase(const Period& period, std::size_t rank) const;

  Points points_;
  Growth growth_;
  std::vector<Period> periods_;
};

}  // namespace consched
