// The budget arithmetic, on given times: no clock is read here.

#include <gtest/gtest.h>

#include <functional>

#include "consched/run/clock.hpp"
#include "consched/run/command_template.hpp"
#include "consched/run/pacer.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

using Words = std::vector<std::string>;
using TimeTaken = std::function<Rational(const Rational& budget)>;

/// Runs a make-believe program for at most `count` contracts.
std::vector<ContractRecord> simulate(Pacer pacer, int count, const TimeTaken& time_taken,
                                     ContractOutcome ending = ContractOutcome::finished) {
  std::vector<ContractRecord> records;
  Rational now;
  for (int i = 0; i < count && !pacer.saturated(); ++i) {
    ContractRecord record{pacer.next(now)};
    if (record.contract.budget.sign() > 0) {
      const Rational end = now + time_taken(record.contract.budget);
      record.outcome = end > record.contract.cutoff ? ContractOutcome::hung : ending;
      now = std::min(end, record.contract.cutoff);
    }
    record.end = now;
    pacer.record(record.contract, record.outcome, now);
    records.push_back(record);
    now += pacer.pause();
  }
  return records;
}

std::string budgets_of(const std::vector<ContractRecord>& records) {
  std::string text;
  for (const ContractRecord& record : records) {
    text += (text.empty() ? "" : " ") + seconds_text(record.contract.budget);
  }
  return text;
}

Rational punctual(const Rational& budget) { return budget; }

/// Lengths that double from a tiny one on, and finish at twice their length.
Timetable doubling_through(const Rational& length) {
  return {[next = length / 4096]() mutable {
    next *= 2;
    return Slot{next, 2 * next, 2 * next};
  }};
}

/// These lengths back to back and then doubling, each due a fiftieth, or a second, early.
Timetable listed(const std::vector<Rational>& lengths) {
  return {[lengths, index = std::size_t{0}, slot = Slot()]() mutable {
    slot.length = index < lengths.size() ? lengths[index++] : 2 * slot.length;
    slot.finish += slot.length;
    slot.due = slot.finish - std::min(slot.length / 50, Rational(1));
    return slot;
  }};
}

Pacer paced(const Timetable& timetable, const Rational& least, const Rational& step) {
  return {timetable, {least, step, Rational()}};
}
Pacer doubling() { return paced(doubling_through(1), 1, nanosecond()); }

TEST(Pacer, StartsAtTheFirstContractThatIsLongEnough) {
  const Timetable five = doubling_through(5);
  EXPECT_EQ(budgets_of(simulate(doubling(), 4, punctual)), "1 2 4 8");
  EXPECT_EQ(budgets_of(simulate(paced(five, fraction(5, 4), nanosecond()), 3, punctual)),
            "1.25 2.5 5");
  EXPECT_EQ(budgets_of(simulate(paced(five, fraction(126, 100), nanosecond()), 2, punctual)),
            "2.5 5");
}

TEST(Pacer, RoundsDownAndNeverToLessThanTheLeastBudget) {
  const Timetable five = doubling_through(5);
  EXPECT_EQ(budgets_of(simulate(paced(five, fraction(1, 100), 1), 4, punctual)), "1 2 5 10");
  EXPECT_EQ(budgets_of(simulate(paced(five, fraction(6, 5), 1), 2, punctual)), "2 5");
}

TEST(Pacer, SpendsTheSlackBeforeItShortensABudget) {
  // 10% over: the ends are 1.1, 3.3 and 7.7, and then 8.3 is left for b + (5/4)(b/10).
  const auto records = simulate(doubling(), 4, [](const Rational& b) { return b * 11 / 10; });
  EXPECT_EQ(budgets_of(records), "1 2 4 7.377777777");
}

TEST(Pacer, NeverLengthensAContractForAProgramThatEndsEarly) {
  const auto records = simulate(doubling(), 5, [](const Rational& b) { return b * 3 / 5; });
  EXPECT_EQ(budgets_of(records), "1 2 4 8 16");
}

void expect_on_time(const Pacer& pacer, const Rational& cost, const Rational& factor) {
  SCOPED_TRACE("a cost of " + cost.str() + " and a factor of " + factor.str());
  const auto records = simulate(pacer, 20, [&](const Rational& b) { return cost + factor * b; });
  ASSERT_EQ(records.size(), 20U);
  Rational profit;
  for (const auto& [contract, outcome, end, reason, solved] : records) {
    EXPECT_TRUE(contract.budget <= contract.planned.length);
    if (outcome == ContractOutcome::finished) {
      // Only the first to finish runs without a measured overrun.
      EXPECT_TRUE(profit.sign() == 0 || end <= contract.planned.finish) << contract.number;
      EXPECT_TRUE(contract.budget > profit);
      profit = contract.budget;
    }
  }
  // In the long run next to no time is lost.
  EXPECT_TRUE(factor * profit > records.back().contract.planned.length * 9 / 10);
}

TEST(Pacer, KeepsThePlannedFinishTimesForAFixedCostPlusAShare) {
  for (const Rational& step : {nanosecond(), Rational(1)}) {
    for (const Rational& cost : {Rational(), fraction(1, 10), Rational(1), Rational(7)}) {
      for (const Rational& factor : {Rational(1), fraction(11, 10), Rational(2), Rational(5)}) {
        expect_on_time(paced(doubling_through(fraction(126, 100)), 1, step), cost, factor);
      }
    }
  }
}

TEST(Pacer, ReservesTheLargestOverrunSeenEvenAfterAPunctualContract) {
  Pacer pacer = doubling();
  pacer.record(pacer.next(0), ContractOutcome::finished, fraction(9, 5));
  const PacedContract second = pacer.next(fraction(9, 5));
  EXPECT_EQ(second.budget.str(), "11/10");
  pacer.record(second, ContractOutcome::finished, fraction(29, 10));
  EXPECT_EQ(pacer.next(4).budget.str(), "3");
}

TEST(Pacer, DoesNotTakeAStartUpCostForAHugeShare) {
  // One second on top of 1/512. By 8 s a budget of about 2 s must be done, not one of 5 ms.
  const auto records = simulate(paced(doubling_through(1), fraction(1, 512), nanosecond()), 12,
                                [](const Rational& b) { return b + 1; });
  EXPECT_EQ(records.back().contract.planned.finish.str(), "8");
  EXPECT_TRUE(records.back().contract.budget > fraction(9, 10));
}

TEST(Pacer, AHungContractCostsItsOwnTurnAndHalfOfTheNext) {
  int calls = 0;
  const auto records =
      simulate(doubling(), 6, [&](const Rational& b) { return ++calls == 4 ? 1000000 : b; });
  // The fourth starts at 7 and is cut off at 7 + 2·8 + 1, which leaves 8 before 32.
  EXPECT_EQ(records[3].outcome, ContractOutcome::hung);
  EXPECT_EQ(records[3].end.str(), "24");
  EXPECT_EQ(budgets_of(records), "1 2 4 8 8 32");
}

TEST(Pacer, SkipsAContractThatCouldNotImproveTheResult) {
  Pacer pacer = doubling();
  pacer.record(pacer.next(0), ContractOutcome::finished, 1);
  EXPECT_EQ(pacer.next(3).budget.str(), "0");
  pacer.record(pacer.next(3), ContractOutcome::skipped, 3);
  EXPECT_EQ(pacer.next(3).budget.str(), "4");
}

TEST(Pacer, StopsOnlyWhenTheTimeTakenNoLongerGrows) {
  const auto at_once = [](const Rational&) { return fraction(1, 100); };
  EXPECT_EQ(simulate(doubling(), 30, at_once).size(), 4U);
  EXPECT_EQ(simulate(doubling(), 30, at_once, ContractOutcome::failed).size(), 8U);
  EXPECT_EQ(simulate(doubling(), 30, punctual, ContractOutcome::failed).size(), 30U);
  EXPECT_EQ(simulate(doubling(), 30, [](const Rational& b) { return b / 100; }).size(), 30U);
  const auto solved_in_ten = [](const Rational& b) { return std::min(b, Rational(10)); };
  EXPECT_EQ(budgets_of(simulate(doubling(), 30, solved_in_ten)), "1 2 4 8 16 32 64 128 256");
}

TEST(Pacer, EarlierFailuresDoNotCountAgainstTheFirstResult) {
  Pacer pacer = doubling();
  for (int i = 0; i < 6; ++i) {
    pacer.record(pacer.next(0), ContractOutcome::failed, 0);
  }
  pacer.record(pacer.next(0), ContractOutcome::finished, 0);
  EXPECT_FALSE(pacer.saturated());
}

/// Failures of a millisecond until the given time, as when a licence server is down.
std::vector<ContractRecord> fail_until(Pacer& pacer, Rational& now, const Rational& recovery) {
  std::vector<ContractRecord> records;
  while (!pacer.saturated() && (now < recovery || pacer.next(now).budget.sign() == 0)) {
    ContractRecord record{pacer.next(now)};
    if (record.contract.budget.sign() > 0) {
      record.outcome = ContractOutcome::failed;
      now += fraction(1, 1000);
    }
    pacer.record(record.contract, record.outcome, now);
    now += pacer.pause();
    records.push_back(record);
  }
  return records;
}

TEST(Pacer, AnOutageMovesTheScheduleOnlyAsFarAsTheClock) {
  for (const Rational& recovery : {fraction(1, 5), Rational(1), Rational(7), Rational(500)}) {
    Pacer pacer(doubling_through(1), {fraction(1, 8), nanosecond(), Rational(600)});
    Rational now;
    EXPECT_LT(fail_until(pacer, now, recovery).size(), 60U);
    const PacedContract contract = pacer.next(now);
    EXPECT_FALSE(pacer.saturated());
    EXPECT_TRUE(now <= recovery * 5 / 4 + fraction(1, 10));
    // It is neither too long to be soon of use, nor too short to be worth the wait.
    EXPECT_TRUE(contract.budget <= now * 4 / 3 && contract.budget >= now / 3) << now.str();
  }
}

TEST(Pacer, GivesUpAfterTenSecondsOrAsLongAsTheRunHadLasted) {
  Pacer fresh(doubling_through(1), {1, nanosecond()});
  Rational now;
  const auto records = fail_until(fresh, now, 1000000);
  EXPECT_TRUE(now > 10 && now < 13);
  // The last eight are 8, 16, ... 1024, in case the program refuses a short budget.
  EXPECT_EQ(records.back().contract.budget.str(), "1024");

  Pacer old(doubling_through(1), {1, nanosecond()});
  for (now = 0; now < 100;) {
    const PacedContract contract = old.next(now);
    old.record(contract, ContractOutcome::finished, now += contract.budget);
  }
  fail_until(old, now, 1000000);
  EXPECT_TRUE(now > 2 * 127 && now < 300);
}

TEST(Pacer, ResumesAboveWhatIsDoneAndNotBelowWhatMayBeStored) {
  const auto resumed = [](const Rational& step, const Rational& done, const Rational& unlogged) {
    const Pacer pacer(doubling_through(5), {1, step}, {{done}, done, unlogged});
    return budgets_of(simulate(pacer, 2, punctual));
  };
  EXPECT_EQ(resumed(nanosecond(), 5, 0), "10 20");
  EXPECT_EQ(resumed(nanosecond(), 2, 0), "2.5 5");
  EXPECT_EQ(resumed(1, 2, 0), "5 10");
  EXPECT_EQ(resumed(nanosecond(), 5, 10), "10 20");
  EXPECT_EQ(resumed(nanosecond(), 5, 16), "20 40");
}

TEST(Pacer, FollowsAScheduleWithAFirstContractAndAimsEarly) {
  // 10 and 40 finish at 10 and 50, and the lengths then double.
  const Pacer pacer = paced(listed({10, 40}), nanosecond(), nanosecond());
  // Each is due a fiftieth of its length, or a second, early: at 9.8, 49.2, 129 and 289.
  EXPECT_EQ(budgets_of(simulate(pacer, 4, punctual)), "9.8 39.4 79.8 160");
  EXPECT_EQ(budgets_of(simulate(paced(listed({1, 4}), 1, 1), 2, punctual)), "1 3");
  for (const Rational& cost : {Rational(), fraction(1, 10), Rational(7)}) {
    expect_on_time(pacer, cost, fraction(11, 10));
  }
}

TEST(CommandTemplate, FillsPlaceholdersOnceAndLeavesOtherBraces) {
  const CommandTemplate command(
      {"p", "-t{budget},{budget_ms},{budget_s}", "{out}", R"({"t":{budget}} ${out} {x} {)", ""});
  EXPECT_EQ(command.filled(fraction(29999, 10000), "/{budget}"),
            (Words{"p", "-t2.9999,2999,2", "/{budget}", R"({"t":2.9999} ${out} {x} {)", ""}));
}

TEST(CommandTemplate, TheCoarsestUnitSetsTheStep) {
  EXPECT_EQ(CommandTemplate({"p", "{budget}"}).budget_step().str(), "1/1000000000");
  EXPECT_EQ(CommandTemplate({"p", "{budget}", "{budget_ms}"}).budget_step().str(), "1/1000");
  EXPECT_EQ(CommandTemplate({"p", "{budget_s}", "{budget_ms}"}).budget_step().str(), "1");
  EXPECT_THROW(CommandTemplate({"p", "${budget}", "{out}"}), InputError);
}

TEST(SecondsText, HasNoExponentAndRoundsDown) {
  EXPECT_EQ(seconds_text(fraction(1, 1000000)), "0.000001");
  EXPECT_EQ(seconds_text(fraction(2, 3)), "0.666666666");
  EXPECT_EQ(seconds_text(pow(Rational(10), 20)), "100000000000000000000");
}

}  // namespace
}  // namespace consched
