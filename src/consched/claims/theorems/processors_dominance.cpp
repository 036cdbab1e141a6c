#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/periodic.hpp"
#include "consched/claims/sweep.hpp"

namespace consched {
namespace {

/// The most that a schedule with the period b has of the profit of the X(λ) with this finish. It
/// has that just as its own profit rises.
Real most_share_of(const Periodic& schedule, Platform platform, const Radical& finish) {
  const Periodic robin = Periodic::round_robin(platform, finish);
  Real most;
  for (const Periodic::Step& step : schedule.steps()) {
    most = std::max(most, step.profit / robin.profit(step.time), is_below);
  }
  return most;
}

Comparison processors_dominance_conclusion(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Periodic schedule(instance);
  require_hypothesis(!is_below(stated_ratio(platform), schedule.robustness()),
                     "a schedule that is r-robust");
  return {"the X(lambda) on its first finish has at least its profit at every time",
          most_share_of(schedule, platform, instance.pattern.front().finish), Relation::at_most, 1};
}

/// The proof shows that an r-robust schedule has no freedom but the phases of its teams.
std::vector<Comparison> processors_dominance_steps(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Radical ratio = stated_ratio(platform);
  const Periodic schedule(instance);
  std::vector<Comparison> steps;
  for (const Periodic::Step& step : schedule.steps()) {
    steps.push_back({"so has the X(lambda) on any other finish",
                     most_share_of(schedule, platform, step.time), Relation::at_most, 1});
    steps.push_back({"the profit is the next finish over r", step.profit, Relation::equal,
                     schedule.next_finish(step.time) / ratio});
  }
  for (std::size_t i = 0; i < instance.pattern.size(); ++i) {
    Instance idle = instance;
    idle.pattern[i].share *= 1 - hair();
    steps.push_back({"any idle time costs the robustness", Periodic(idle).robustness(),
                     Relation::greater, ratio});
  }
  return steps;
}

/// Teams in lockstep, a hair apart, and evenly spread.
std::vector<Instance> processors_dominance_extremal() {
  std::vector<Instance> instances;
  for (const Platform platform : sample_platforms()) {
    std::vector<Radical> finishes = even_phases(platform.teams(), stated_base(platform));
    instances.push_back(teams_finishing_at(platform, finishes));
    for (const Rational& last : {Rational(1), 1 + hair()}) {
      std::ranges::fill(finishes, Radical(1));
      finishes.back() = last;
      instances.push_back(teams_finishing_at(platform, finishes));
    }
  }
  for (Instance& instance : instances) {
    instance.within = tight_margin();
  }
  return instances;
}

/// Each team has a phase of its own, and starts on any of its processors and problems.
Instance random_teams(Random& random) {
  const Platform team = random_platform(random).team();
  const long teams = random.between(1, 4);
  const Platform platform{team.processors * teams, team.problems * teams};
  const Radical start = random_time(random);
  const Rational rise = just_below(stated_base(platform)) - 1;
  std::vector<Radical> finishes(static_cast<std::size_t>(teams));
  std::ranges::generate(finishes, [&] {
    return random.between(0, 3) == 0 ? start : start * (1 + rise * random_share(random));
  });
  Instance instance = teams_finishing_at(platform, finishes);
  const long offset = random.between(0, teams - 1);
  for (PatternEntry& entry : instance.pattern) {
    entry.processor += teams * random.between(0, team.processors - 1);
    entry.problem = (entry.problem + offset) % teams + teams * random.between(0, team.problems - 1);
  }
  return instance;
}

/// The phases of size + 1 teams, each of two processors.
SearchSpace teams_space(long size) {
  const Platform platform{2 * size + 2, size + 1};
  return {static_cast<std::size_t>(size) + 1, [platform](std::span<const double> point) {
            const Rational rise = stated_base(platform).enclose(16).lower() - 1;
            std::vector<Radical> finishes;
            for (const double coordinate : point) {
              finishes.emplace_back(1 + rise * (phase_at(coordinate) - 1));
            }
            return teams_finishing_at(platform, finishes);
          }};
}

}  // namespace

Claim processors_dominance_claim() {
  return {.id = "processors-dominance",
          .statement =
              "For every r-robust bi-infinite schedule on m processors for n problems, some "
              "X(lambda) has at least its profit at every time.",
          .required = {"processors", "problems", "pattern", "turn"},
          .conclusion = processors_dominance_conclusion,
          .steps = processors_dominance_steps,
          .extremal = processors_dominance_extremal,
          .random = random_teams,
          .space = teams_space,
          .largest_search = 3};
}

}  // namespace consched
