#pragma once

#include <cstddef>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/number/radical.hpp"
#include "consched/plan/objective.hpp"

namespace consched {

/// Discrete advice folded into one octave, which is all that a doubling schedule sees of it.
///
/// A time with phase m has the ratio 2m/c under a schedule with phase c ≤ m, and 4m/c otherwise. So
/// the expected and the average ratio depend only on c and on the mass of the phases below c.
class PhaseTable {
 public:
  struct Group {
    Rational phase;
    /// Σ weight·2^octave over the times with this phase; for `average`, Σ weight·phase.
    Rational mass;
  };

  PhaseTable(const Points& points, Objective objective);

  /// The distinct phases, rising.
  const std::vector<Group>& groups() const { return groups_; }
  const Rational& total_mass() const { return total_mass_; }
  /// The number of groups below a phase.
  std::size_t position(const Radical& phase) const;
  /// The mass of the groups from `first` to before `last`.
  Rational mass_between(std::size_t first, std::size_t last) const;

  /// A schedule to compare, with the position of its phase.
  struct Candidate {
    Radical phase;
    std::size_t position;
  };

  /// The schedule aligned to each group.
  std::vector<Candidate> aligned() const;
  // These take candidates in rising order of phase.
  std::vector<Interval> enclosed(const std::vector<Candidate>& candidates, Bits bits) const;
  std::vector<Radical> exact(const std::vector<Candidate>& candidates) const;

  struct Best {
    Radical phase;
    Radical consistency;
  };
  /// The first candidate with the least consistency. Enclosures only rule candidates out.
  Best best(std::vector<Candidate> candidates) const;

 private:
  Objective objective_;
  std::vector<Group> groups_;
  Rational total_mass_;
  /// The factor in the consistency that no schedule changes.
  Rational scale_;
};

}  // namespace consched
