#include "consched/run/timetable.hpp"

#include <algorithm>

#include "consched/run/clock.hpp"

namespace consched {
namespace {

Rational in_whole_nanoseconds(const Radical& time) {
  const auto exact = time.rational();
  const Bits bits = 128 + std::max(octave(time), 0L);
  return floor_to(exact ? *exact : time.enclose(bits).lower(), nanosecond());
}

}  // namespace

// Leaving out its shortest contracts puts a doubling run ahead of its plan. A run with a first
// contract has no such lead, and its finishes sit right on the advised times. So it aims early.
Timetable timetable_of(const AnySchedule& schedule) {
  const bool doubles = schedule.doubling() != nullptr;
  Timetable timetable;
  timetable.next = [=, index = doubles ? schedule.last_finished(2 * nanosecond()) : 0]() mutable {
    const Rational length = in_whole_nanoseconds(schedule.length(index));
    const Rational finish = in_whole_nanoseconds(schedule.finish(index++));
    return Slot{length, finish, doubles ? finish : finish - std::min(length / 50, Rational(1))};
  };
  timetable.profit = [=](const Rational& time) { return Real(schedule.profit(time)); };
  if (doubles) {
    timetable.phase = schedule.doubling()->phase();
    timetable.lambda = schedule.doubling()->lambda();
  }
  return timetable;
}

}  // namespace consched
