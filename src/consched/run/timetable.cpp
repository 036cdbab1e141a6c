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
Timetable timetable_of(const Schedule& schedule) {
  const auto& geometric = schedule.geometric();
  const bool doubles = geometric.has_value();
  Timetable timetable;
  timetable.next = [=, last = Radical(doubles ? nanosecond() : 0)]() mutable {
    last = schedule.next_finish(last).value_or(last);
    const Rational length = in_whole_nanoseconds(schedule.contracts(last, last).front().length);
    const Rational finish = in_whole_nanoseconds(last);
    return Slot{length, finish, doubles ? finish : finish - std::min(length / 50, Rational(1))};
  };
  timetable.profit = [=](const Rational& time) { return Real(schedule.profit(time)); };
  if (geometric) {
    timetable.least_budget = 1;
    timetable.phase = geometric->phase();
    timetable.lambda = geometric->lambda();
  }
  return timetable;
}

}  // namespace consched
