#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "tests/unit/run/simulation.hpp"

namespace consched::simulation {
namespace {

Ending after_seconds(double seconds) {
  return {std::lround(std::min(seconds, 1e9) * 1e9) * nanosecond()};
}

Program trainer(double startup, double unit) {
  return [=](const PacedContract& contract) {
    return after_seconds(startup + unit * static_cast<double>(contract.work));
  };
}

Pacer by_work(const Timetable& timetable, const WorkOptions& options = {},
              const Resumption& from = {}) {
  return {timetable, {.least_budget = nanosecond(), .step = nanosecond(), .work = options}, {from}};
}

/// The time that the longest contract took, of those that had finished by then.
double longest_by(const std::vector<ContractRecord>& records, const Rational& time) {
  double longest = 0;
  for (const ContractRecord& record : records) {
    if (record.outcome == ContractOutcome::finished && record.end <= time) {
      longest = std::max(longest, record.time_taken().approximate());
    }
  }
  return longest;
}

long late_count(const std::vector<ContractRecord>& records) {
  return std::ranges::count_if(records, &ContractRecord::is_late);
}

TEST(Work, FindsAnyScaleAndFillsTheMainContract) {
  for (const double startup : {0.002, 0.05, 0.3}) {
    for (const double unit : {1e-9, 1e-7, 1e-5, 1e-3, 0.1}) {
      SCOPED_TRACE(std::to_string(startup) + " and " + std::to_string(unit * 1e9) + " ns");
      const auto records = run(by_work(listed({1, 3, 8})), 25, trainer(startup, unit));
      EXPECT_GE(longest_by(records, 12), 0.9 * 8);
      EXPECT_EQ(late_count(records), 0);
    }
  }
}

TEST(Work, ASingleContractLosesLittleToItsTrials) {
  for (const double unit : {1e-9, 1e-6, 1e-3, 0.5}) {
    EXPECT_GE(longest_by(run(by_work(listed({60})), 20, trainer(0.01, unit)), 60), 0.8 * 60)
        << unit;
  }
}

TEST(Work, NoiseOfAFewPercentMakesNoMainContractLateOrShort) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const double unit = std::pow(10, -1 - round % 9);
    const auto noisy = [&](const PacedContract& contract) {
      const double share = 1 + static_cast<double>(random() % 1000) * 3e-5;
      const double startup = 0.1 + static_cast<double>(random() % 1000) * 3e-5;
      return after_seconds(startup + share * unit * static_cast<double>(contract.work));
    };
    EXPECT_GE(longest_by(run(by_work(listed({2, 6, 16})), 25, noisy), 24), 0.9 * 16) << round;
  }
}

TEST(Work, AMissedForecastWidensTheReserve) {
  const auto slows_down = [](const PacedContract& contract) {
    return trainer(0.1, 0.01 * std::pow(1.08, contract.number))(contract);
  };
  const auto records = run(by_work(listed({10})), 10, slows_down);
  EXPECT_LE(late_count(records), 1);
  EXPECT_TRUE(records.back().time_taken() > records.back().contract.planned.length * 4 / 5);
}

TEST(Work, AColdFirstStartMisleadsOnlyBriefly) {
  for (const double cold : {0.2, 0.5, 1.0, 2.0}) {
    const auto program = [&](const PacedContract& contract) {
      return after_seconds((contract.work == 1 ? cold : 0) +
                           0.05 * static_cast<double>(contract.work));
    };
    EXPECT_GE(longest_by(run(by_work(listed({4, 12, 32})), 20, program), 48), 0.9 * 32) << cold;
  }
}

TEST(Work, FollowsAChangeOfSpeedInEitherDirection) {
  for (const double factor : {0.5, 1.5}) {
    const auto program = [&](const PacedContract& contract) {
      return trainer(0.1, contract.number > 3 ? factor / 100 : 0.01)(contract);
    };
    EXPECT_GE(longest_by(run(by_work(listed({1})), 30, program), 127), 0.9 * 64) << factor;
  }
}

TEST(Work, AUnitOfAMinuteIsWaitedForOnceAndThenPlannedWith) {
  const auto records = run(by_work(listed({1})), 10, trainer(0.5, 60));
  EXPECT_EQ(records.front().outcome, ContractOutcome::finished);
  EXPECT_EQ(late_count(records), 1);
  // The contract of 512 s has room for eight units.
  EXPECT_EQ(longest_by(records, 1023), 480.5);
}

TEST(Work, AGuessSizesTheFirstContractAndAWildOneIsDropped) {
  const auto first = run(by_work(listed({100}), {.rate = 10}), 1, trainer(0, 0.1));
  EXPECT_EQ(first.front().contract.work, 950);
  const auto records = run(by_work(listed({1}), {.rate = 1e9}), 20, trainer(0.01, 0.01));
  EXPECT_EQ(records.front().outcome, ContractOutcome::hung);
  EXPECT_GE(longest_by(records, 31), 0.9 * 16);
}

TEST(Work, NeverAsksForLessThanTheLeastAndRaisesThatForAProgramThatRefuses) {
  const auto needs_twenty = [](const PacedContract& contract) {
    return contract.work < 20 ? Ending{fraction(1, 100), ContractOutcome::failed}
                              : trainer(0, 1)(contract);
  };
  EXPECT_EQ(run(by_work(listed({100}), {.least = 20}), 1, needs_twenty).front().contract.work, 20);
  EXPECT_GT(longest_by(run(by_work(listed({100})), 60, needs_twenty), 1000000), 20);
}

TEST(Work, EndsForAProgramThatIgnoresItOrStopsByItself) {
  EXPECT_EQ(run(by_work(listed({1})), 99, trainer(0.005, 0)).back().contract.work, most_work);
  const auto converges = [](const PacedContract& contract) {
    return after_seconds(0.01 * static_cast<double>(std::min(contract.work, 1000L)));
  };
  EXPECT_LT(run(by_work(listed({1})), 99, converges).size(), 16U);
}

TEST(Work, AResumedRunNeedsNoTrials) {
  const Resumption from{.done = 3, .timings = {{1, 1.01}, {50, 1.5}, {200, 3}}};
  const auto records = run(by_work(listed({20}), {}, from), 1, trainer(1, 0.01));
  EXPECT_GE(longest_by(records, 20), 0.9 * 20);
}

TEST(Work, FillsTheContractsOfSeveralProcessors) {
  Pacer pacer(round_robin(3, 1, fraction(3, 2)),
              {.least_budget = 1, .step = nanosecond(), .work = WorkOptions()});
  const auto records = run(pacer, 40, trainer(0.1, 1e-6), 3);
  EXPECT_EQ(late_count(records), 0);
  EXPECT_TRUE(records.back().time_taken() > records.back().contract.planned.length * 9 / 10);
}

}  // namespace
}  // namespace consched::simulation
