#pragma once

#include <vector>

#include "consched/plan/first/search/ramp.hpp"

namespace consched {

/// Which contract is to serve which times. Once that is fixed, the best lengths are a linear
/// program.
struct Sketch {
  struct Contract {
    /// It finishes between these two times.
    Rational soonest;
    Rational deadline;
    /// The chance that it finishes;
    double chance = 0;
    /// or for the objective `worst` the latest time that it serves, which is otherwise 0.
    Rational latest;
  };

  /// The first of `contracts` has this index, and a scaled copy of the ramp leads up to it.
  std::size_t index = 0;
  std::vector<Contract> contracts;
};

/// A schedule of the class, without the part of the ramp that leads up to it.
struct Draft {
  std::size_t index = 0;
  Rational first_finish;
  std::vector<Rational> lengths;

  EndlessSchedule completed(const Ramp& ramp) const;
};

/// A schedule that meets the deadlines, with lengths chosen for the objective.
Draft realise(const Sketch& sketch, const Ramp& ramp);

/// No schedule of the class that fits the sketch earns more from these contracts.
Rational profit_ceiling(const Sketch& sketch, const Ramp& ramp);

/// A schedule of the class that finishes no later than any target, and on them if they form one.
EndlessSchedule follow(std::vector<Rational> targets, const FirstClass& among);

/// A decimal with few digits in (low, high].
Rational short_decimal(const Rational& low, const Rational& high);

}  // namespace consched
