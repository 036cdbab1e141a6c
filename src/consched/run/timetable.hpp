#pragma once

#include <functional>
#include <optional>

#include "consched/schedule/schedule.hpp"

namespace consched {

/// A contract as its schedule has it, in seconds that are rounded down to nanoseconds.
struct Slot {
  /// The overhead and the budget together.
  Rational length;
  Rational finish;
  /// When the run aims to have its result stored: at the finish, or a little before.
  Rational due;
  /// Both count from 0.
  std::size_t processor = 0;
  std::size_t problem = 0;
};

/// All that a run knows of its schedule.
struct Timetable {
  /// Each call gives the next contract, in the order of their finishes, for ever. Lengths need not
  /// rise from one to the next, but those of each processor and of each problem grow without end.
  /// A copy goes on from the same place by itself.
  std::function<Slot()> next;
  std::size_t processors = 1;
  std::size_t problems = 1;
  /// What each contract is planned to take beyond its budget.
  Rational overhead;
  /// Where the run begins, unless the user says. A first contract is its own beginning.
  Rational least_budget;
  /// The budget that the schedule has finished at a positive time, which is 0 before its first
  /// result.
  std::function<Real(const Rational& time)> profit;
  /// Of a geometric schedule, for the log and the summary.
  std::optional<Real> phase;
  std::optional<Real> lambda;
};

/// Of a schedule that never ends. A geometric one begins with the first finish after `shortest`.
Timetable timetable_of(const Schedule& schedule, const Rational& shortest = fraction(1, 2),
                       const Rational& overhead = 0);

}  // namespace consched
