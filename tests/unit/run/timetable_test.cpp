#include "consched/run/timetable.hpp"

#include <gtest/gtest.h>

#include "consched/run/clock.hpp"

namespace consched {
namespace {

std::string text_of(const Slot& slot) {
  return seconds_text(slot.length) + " " + seconds_text(slot.due) + " " + seconds_text(slot.finish);
}

TEST(Timetable, RoundsDownToNanoseconds) {
  const Timetable timetable = timetable_of(Geometric::from_lambda(fraction(1, 2)));
  Slot slot = timetable.next();
  while (slot.length < 1) {
    slot = timetable.next();
  }
  // √2 = 1.41421356237..., 2√2 = 2.82842712474...
  EXPECT_EQ(text_of(slot), "1.414213562 2.828427124 2.828427124");
}

TEST(Timetable, GivesEachOfTheContractsThatFinishTogether) {
  // Two teams of one processor and one problem each double side by side.
  const Timetable timetable =
      timetable_of(Geometric::finishing_at(Rational(1), Growth(Platform{2, 2})), 3);
  for (const char* times : {"2 4 4", "4 8 8"}) {
    for (const std::size_t team : {0U, 1U}) {
      const Slot slot = timetable.next();
      EXPECT_EQ(text_of(slot), times);
      EXPECT_EQ(std::pair(slot.processor, slot.problem), std::pair(team, team));
    }
  }
}

TEST(Timetable, AimsEarlyWithAFirstContract) {
  // At robustness 5 the lengths double after 10 and 40.
  const Timetable timetable = timetable_of(Schedule({10, 40}, 5));
  EXPECT_EQ(text_of(timetable.next()), "10 9.8 10");
  EXPECT_EQ(text_of(timetable.next()), "40 49.2 50");
  EXPECT_EQ(text_of(timetable.next()), "80 129 130");
}

}  // namespace
}  // namespace consched
