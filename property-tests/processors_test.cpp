// Arbitrary schedules on several processors, against simulations of their contracts.

#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/periodic.hpp"
#include "consched/plan/parallel/round_robin.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

/// Contracts from time 0 on any processors, with idle time. Each problem gets at least one.
std::vector<Contract> any_timetable(Platform platform) {
  std::vector<Rational> free_since(static_cast<std::size_t>(platform.processors));
  std::vector<Contract> contracts;
  for (long i = 0, count = platform.problems + pick(0, 10); i < count; ++i) {
    const long processor = pick(0, platform.processors - 1);
    Rational& free = free_since[static_cast<std::size_t>(processor)];
    free += one_in(3) ? pick(1, 8) : 0;
    const Rational length = pick(1, 4 + 4 * i);
    contracts.push_back({length, free += length, processor,
                         i < platform.problems ? i : pick(0, platform.problems - 1)});
  }
  return contracts;
}

/// From the contracts that finish by a time, or with `strictly` before it.
Radical least_served(const std::vector<Contract>& contracts, long problems, const Radical& time,
                     bool strictly) {
  std::vector<Radical> longest(static_cast<std::size_t>(problems));
  for (const Contract& contract : contracts) {
    if (strictly ? contract.finish < time : contract.finish <= time) {
      Radical& best = longest[static_cast<std::size_t>(contract.problem)];
      best = std::max(best, contract.length);
    }
  }
  return std::ranges::min(longest);
}

TEST(Processors, NoListThatGoesOnIsBetterThanRRobust) {
  for_all(100, [] {
    const Platform platform = any_platform();
    const Rational base = 1 + fraction(pick(1, 16), 8);
    const Schedule schedule(platform, any_timetable(platform), base);
    const std::vector<Contract> run =
        schedule.contracts({}, 100 * schedule.finishes().back() *
                                   pow(base, platform.processors + platform.problems + 2));
    Radical worst;
    for (const Contract& contract : run) {
      const Radical before = least_served(run, platform.problems, contract.finish, true);
      const Radical profit = least_served(run, platform.problems, contract.finish, false);
      const Radical& waiting = before == Radical() ? profit : before;
      worst = waiting == Radical() ? worst : std::max(worst, contract.finish / waiting);
    }
    expect(worst >= stated_ratio(platform), "some interruption has a ratio of r or more");
    expect(worst == schedule.robustness(), "the robustness is the worst ratio of the run");
  });
}

/// Few schedules are r-robust, so this attacks the dominance from the other side too.
TEST(Processors, AScheduleIsDominatedByRoundRobinOrIsNotRRobust) {
  long robust = 0;
  long undominated = 0;
  for_all(1000, [&] {
    const Instance instance = any_periodic();
    replay_with([=] { return replay_command(find_claim("processors-robustness"), instance); });
    const Platform platform = platform_in(instance);
    const Periodic schedule(instance);
    const Periodic robin = Periodic::round_robin(platform, schedule.steps().front().time);
    const bool beats = std::ranges::any_of(schedule.steps(), [&](const Periodic::Step& step) {
      return is_below(robin.profit(step.time), step.profit);
    });
    const bool is_robust = !is_below(stated_ratio(platform), schedule.robustness());
    robust += is_robust ? 1 : 0;
    undominated += beats ? 1 : 0;
    expect(!beats || !is_robust, "it pays for any gain with its robustness");
  });
  EXPECT_GE(robust, 10);
  EXPECT_GE(undominated, 100);
}

TEST(Processors, AGeometricScheduleLosesNothingWhenItIsCutToAFirstContract) {
  for_all(60, [] {
    const Platform team = any_platform().team();
    const Rational start = pick(1, 100);
    const Rational end = start * pick(1, 30);
    const Geometric geometric = Geometric::finishing_at(any_time(), Growth(team));
    const Rational spare = one_in(2) ? any_share() : 0;
    const FirstClass among{start * pick(1, 2), default_robustness(team) + spare};
    const std::optional<Schedule> cut = cut_to_first(geometric, among, start, end);
    const Schedule& schedule = given(cut);
    expect(schedule.first_result() <= among.first &&
               schedule.robustness() <= Radical(among.robustness),
           "it is of the class");
    const Periodic whole = Periodic::round_robin(team, geometric.phase());
    for (Radical time = start; time <= Radical(end); time = whole.next_finish(time)) {
      expect(!is_below(schedule.profit(time), whole.profit(time)), "it has at least the profit");
    }
  });
}

}  // namespace
}  // namespace consched::gen
