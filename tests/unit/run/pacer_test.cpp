#include <gtest/gtest.h>

#include <set>

#include "consched/run/command_template.hpp"
#include "consched/support/error.hpp"
#include "tests/unit/run/simulation.hpp"

namespace consched::simulation {
namespace {

using Words = std::vector<std::string>;
using TimeTaken = std::function<Rational(const Rational& budget)>;

std::vector<ContractRecord> simulate(const Pacer& pacer, std::size_t count,
                                     const TimeTaken& time_taken,
                                     ContractOutcome ending = ContractOutcome::finished) {
  return run(pacer, count, [&](const PacedContract& contract) {
    return Ending{time_taken(contract.budget), ending};
  });
}

PacedContract next_at(Pacer& pacer, const Rational& now) {
  if (const auto contract = pacer.next(0, now)) {
    return *contract;
  }
  throw std::logic_error("the pacer has no next contract");
}

std::string budgets_of(const std::vector<ContractRecord>& records) {
  std::string text;
  for (const ContractRecord& record : records) {
    text += (text.empty() ? "" : " ") + seconds_text(record.contract.budget);
  }
  return text;
}

Rational punctual(const Rational& budget) { return budget; }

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
  for (const auto& [contract, outcome, end, unwatched, reason, result] : records) {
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
  pacer.record({next_at(pacer, 0), ContractOutcome::finished, fraction(9, 5)});
  const PacedContract second = next_at(pacer, fraction(9, 5));
  EXPECT_EQ(second.budget.str(), "11/10");
  pacer.record({second, ContractOutcome::finished, fraction(29, 10)});
  EXPECT_EQ(next_at(pacer, 4).budget.str(), "3");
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
  pacer.record({next_at(pacer, 0), ContractOutcome::finished, 1});
  EXPECT_EQ(next_at(pacer, 3).budget.str(), "0");
  pacer.record({next_at(pacer, 3), ContractOutcome::skipped, 3});
  EXPECT_EQ(next_at(pacer, 3).budget.str(), "4");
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
    pacer.record({next_at(pacer, 0), ContractOutcome::failed, 0});
  }
  pacer.record({next_at(pacer, 0), ContractOutcome::finished, 0});
  EXPECT_FALSE(pacer.is_over());
}

/// Failures of a millisecond until the given time, as when a licence server is down.
std::vector<ContractRecord> fail_until(Pacer& pacer, Rational& now, const Rational& recovery) {
  std::vector<ContractRecord> records;
  while (!pacer.is_over() && (now < recovery || next_at(pacer, now).budget.sign() == 0)) {
    ContractRecord record{next_at(pacer, now)};
    if (record.contract.budget.sign() > 0) {
      record.outcome = ContractOutcome::failed;
      now += fraction(1, 1000);
    }
    pacer.record({record.contract, record.outcome, now});
    now = std::max(now, pacer.ready(0));
    records.push_back(record);
  }
  return records;
}

TEST(Pacer, AnOutageMovesTheScheduleOnlyAsFarAsTheClock) {
  for (const Rational& recovery : {fraction(1, 5), Rational(1), Rational(7), Rational(500)}) {
    Pacer pacer(doubling_through(1), {fraction(1, 8), nanosecond(), Rational(600)});
    Rational now;
    EXPECT_LT(fail_until(pacer, now, recovery).size(), 60U);
    const PacedContract contract = next_at(pacer, now);
    EXPECT_FALSE(pacer.is_over());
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
    const PacedContract contract = next_at(old, now);
    old.record({contract, ContractOutcome::finished, now += contract.budget});
  }
  fail_until(old, now, 1000000);
  EXPECT_TRUE(now > 2 * 127 && now < 300);
}

TEST(Pacer, ResumesAboveWhatIsDoneAndNotBelowWhatMayBeStored) {
  const auto resumed = [](const Rational& step, const Rational& done, const Rational& unlogged) {
    const Pacer pacer(doubling_through(5), {1, step}, {{{done}, done, unlogged}});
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

TEST(Pacer, AnOverheadComesOffEachBudgetAndIsNoOverrun) {
  Timetable timetable = listed({100, 300});
  timetable.overhead = 50;
  const auto slow_start = [](const Rational& b) { return b + 50; };
  EXPECT_EQ(budgets_of(simulate(paced(timetable, 1, 1), 3, slow_start)), "49 250 550");
  timetable = doubling_through(1);
  timetable.overhead = 5;
  EXPECT_EQ(
      budgets_of(simulate(paced(timetable, 1, 1), 3, [](const Rational& b) { return b + 5; })),
      "3 11 27");
}

TEST(Pacer, ThePatienceCanBeSet) {
  Pacer fixed(doubling_through(1), {.least_budget = 8, .step = 1, .hang_after = Rational(3)});
  EXPECT_EQ(next_at(fixed, 0).patience, Rational(11));
  Pacer endless(doubling_through(1), {.least_budget = 8, .step = 1, .never_hangs = true});
  EXPECT_FALSE(next_at(endless, 0).patience);
}

TEST(Pacer, TimeInWhichTheRunnerWasSuspendedIsNoOverrun) {
  const auto third_budget = [](const Rational& unwatched) {
    Pacer pacer = doubling();
    pacer.record({next_at(pacer, 0), ContractOutcome::finished, 1});
    pacer.record({next_at(pacer, 1), ContractOutcome::finished, 5, unwatched});
    return next_at(pacer, 5).budget;
  };
  EXPECT_EQ(third_budget(3), 3);
  EXPECT_EQ(third_budget(0), 0);
}

TEST(Pacer, KeepsGoingUpToTheLongestSpanAndRetriesForEver) {
  const Pacer pacer(doubling_through(1), {.least_budget = 1, .step = 1, .keep_going = true});
  const auto at_once = [](const Rational&) { return fraction(1, 100); };
  EXPECT_EQ(simulate(pacer, 99, at_once).back().contract.budget, 1 << 29);
  const auto failures = simulate(pacer, 200, at_once, ContractOutcome::failed);
  EXPECT_EQ(failures.size(), 200U);
  EXPECT_TRUE(failures.back().contract.budget < 2 * failures.back().end);
}

Ending on_time(const PacedContract& contract) { return {contract.budget}; }

TEST(Processors, EachRunsItsOwnContractsInFullAndOnTime) {
  for (const auto& [processors, problems] : {std::pair(2U, 1U), {1U, 3U}, {3U, 2U}, {4U, 4U}}) {
    const Pacer pacer = paced(round_robin(processors, problems, fraction(3, 2)), 1, nanosecond());
    const auto records = run(pacer, 40, on_time, processors);
    ASSERT_GE(records.size(), 40U);
    std::vector<Rational> free(processors);
    std::set<long> numbers;
    for (const ContractRecord& record : records) {
      const PacedContract& contract = record.contract;
      EXPECT_EQ(contract.budget, contract.planned.length);
      EXPECT_EQ(contract.start, std::exchange(free[contract.planned.processor], record.end));
      EXPECT_FALSE(record.is_late());
      EXPECT_TRUE(numbers.insert(contract.number).second);
    }
  }
}

TEST(Processors, AHangOrAFailureOnOneLeavesTheOthersAlone) {
  for (const Ending& trouble :
       {Ending{1000000}, Ending{fraction(1, 100), ContractOutcome::failed}}) {
    const Pacer pacer(round_robin(2, 1, fraction(3, 2)), {1, nanosecond()});
    const auto program = [&](const PacedContract& contract) {
      return contract.number == 5 ? trouble : on_time(contract);
    };
    const auto records = run(pacer, 60, program, 2);
    const std::size_t troubled = records.front().contract.planned.processor;
    long others = 0;
    for (const ContractRecord& record : records) {
      if (record.contract.planned.processor != troubled) {
        EXPECT_EQ(record.contract.budget, record.contract.planned.length) << record.contract.number;
        ++others;
      }
    }
    EXPECT_GE(others, 8);
  }
}

TEST(Processors, OneWhoseProblemIsOverRestsWhileTheOtherGoesOn) {
  const auto program = [](const PacedContract& contract) {
    return contract.planned.problem == 0 ? Ending{fraction(1, 100)} : on_time(contract);
  };
  const auto records =
      run(paced(round_robin(2, 2, fraction(3, 2)), 1, nanosecond()), 30, program, 2);
  EXPECT_EQ(records.size(), 30U);
  EXPECT_EQ(std::ranges::count(
                records, 0U,
                [](const ContractRecord& record) { return record.contract.planned.problem; }),
            4);
}

TEST(Processors, SlowGrowthIsNotTakenForAProgramThatEndsEarly) {
  const auto uses_a_third = [](const PacedContract& contract) {
    return Ending{contract.budget / 3};
  };
  const Pacer pacer = paced(round_robin(16, 1, fraction(11, 10)), 1, nanosecond());
  EXPECT_GE(run(pacer, 100, uses_a_third, 16).size(), 100U);
}

TEST(CommandTemplate, AProblemsNameIsAWordAndNeverCode) {
  const CommandTemplate command({"p", "--in={problem}", "{work}"}, "a b;{work}");
  EXPECT_EQ(command.filled(1, 7, ""), (Words{"p", "--in=a b;{work}", "7"}));
  EXPECT_THROW(CommandTemplate({"sh", "-c", "p {problem} {work}"}, "a;b"), InputError);
  EXPECT_EQ(CommandTemplate({"p {problem} {work}"}, "a/b.cnf").words(), Words{"p a/b.cnf {work}"});
}

TEST(CommandTemplate, FillsPlaceholdersOnceAndLeavesOtherBraces) {
  const CommandTemplate command(
      {"p", "-t{budget},{budget_ms},{budget_s}", "{out}", R"({"t":{budget}} ${out} {x} {)", ""});
  EXPECT_EQ(command.filled(fraction(29999, 10000), 0, "/{budget}"),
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
}  // namespace consched::simulation
