#pragma once

#include <functional>

#include "consched/schedule/any_schedule.hpp"

namespace consched {

/// A contract as its schedule has it, in seconds that are rounded down to nanoseconds.
struct Slot {
  Rational length;
  Rational finish;
  /// When the run aims to have its result stored: at the finish, or a little before.
  Rational due;
};

/// Each call gives the next contract of a schedule. The lengths rise without end.
using Timetable = std::function<Slot()>;

/// From the first contract on, or for a doubling schedule from one of about a nanosecond.
Timetable timetable_of(const AnySchedule& schedule);

}  // namespace consched
