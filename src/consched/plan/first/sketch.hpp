#pragma once

#include <vector>

#include "consched/plan/first/ramp.hpp"

namespace consched {

/// Which contract is to serve which times. Once that is fixed, the best lengths are a linear
/// program.
struct Sketch {
  struct Contract {
    /// About when it finishes, and when it must have.
    Rational finish;
    Rational deadline;
    /// What it serves: the chance of those times, times `finish`, in any unit;
    double weight = 0;
    /// or for the objective `worst` the latest of them, which is otherwise 0.
    Rational latest;
    friend bool operator==(const Contract& a, const Contract& b) = default;
  };

  /// The first of `contracts` has this index, and a scaled copy of the ramp leads up to it.
  std::size_t index = 0;
  std::vector<Contract> contracts;
};

/// A schedule of the class that meets the deadlines, with lengths chosen for the objective.
EndlessSchedule realise(const Sketch& sketch, const Ramp& ramp);

/// A schedule of the class that finishes no later than any target, and on them if they form one.
EndlessSchedule follow(std::vector<Rational> targets, const FirstClass& among);

/// A decimal with few digits in (low, high].
Rational short_decimal(const Rational& low, const Rational& high);

}  // namespace consched
