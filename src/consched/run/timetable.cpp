#include "consched/run/timetable.hpp"

#include <algorithm>
#include <deque>

#include "consched/run/clock.hpp"

namespace consched {
namespace {

Rational in_whole_nanoseconds(const Radical& time) {
  const auto exact = time.rational();
  const Bits bits = 128 + std::max(octave(time), 0L);
  return floor_to(exact ? *exact : time.enclose(bits).lower(), nanosecond());
}

}  // namespace

// Leaving out its shortest contracts puts a geometric run ahead of its plan. A run with a first
// contract has no such lead, and its finishes sit right on the advised times. So it aims early.
Timetable timetable_of(const Schedule& schedule, const Rational& shortest,
                       const Rational& overhead) {
  const auto& geometric = schedule.geometric();
  Timetable timetable{.processors = static_cast<std::size_t>(schedule.platform().processors),
                      .problems = static_cast<std::size_t>(schedule.platform().problems),
                      .overhead = overhead};
  timetable.next = [listed = schedule, last = Radical(geometric ? shortest : 0),
                    together = std::deque<Contract>()]() mutable {
    if (together.empty()) {
      if (listed.has_rule() && listed.finishes().back() <= last) {
        listed = listed.listed_past(2 * listed.finishes().back());
      }
      last = listed.next_finish(last).value_or(last);
      std::ranges::copy(listed.contracts(last, last), std::back_inserter(together));
    }
    const Contract contract = together.front();
    together.pop_front();
    const Rational length = in_whole_nanoseconds(contract.length);
    const Rational finish = in_whole_nanoseconds(last);
    return Slot{
        length, finish, listed.geometric() ? finish : finish - std::min(length / 50, Rational(1)),
        static_cast<std::size_t>(contract.processor), static_cast<std::size_t>(contract.problem)};
  };
  timetable.profit = [=](const Rational& time) {
    const Radical length = schedule.profit(time);
    return length > Radical(overhead) ? Real(length) - overhead : Real();
  };
  if (geometric) {
    timetable.least_budget = 1;
    timetable.phase = geometric->phase();
    timetable.lambda = geometric->lambda();
  }
  return timetable;
}

}  // namespace consched
