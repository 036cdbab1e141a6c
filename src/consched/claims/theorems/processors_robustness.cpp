#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/periodic.hpp"
#include "consched/claims/sweep.hpp"

namespace consched {
namespace {

Comparison processors_robustness_conclusion(const Instance& instance) {
  return {"the schedule is no better than r-robust", Periodic(instance).robustness(),
          Relation::at_least, stated_ratio(platform_in(instance))};
}

/// The other half, for the X(λ) that shares the pattern's first finish.
std::vector<Comparison> processors_robustness_steps(const Instance& instance) {
  const Platform platform = platform_in(instance);
  const Radical ratio = stated_ratio(platform);
  const Radical& finish = instance.pattern.front().finish;
  const Periodic simulated = Periodic::round_robin(platform, finish);
  const Geometric planned = Geometric::finishing_at(finish, Growth(platform));
  std::vector<Comparison> steps{
      {"X(lambda) has the ratio r", simulated.robustness(), Relation::equal, ratio},
      {"the planner states that ratio", planned.robustness(), Relation::equal, ratio}};
  for (const Radical& time :
       {finish, Radical(just_below(finish)), instance.pattern.back().finish}) {
    const Real profit = simulated.profit(time);
    steps.push_back({"the profit of X(lambda) is its next finish over r", profit, Relation::equal,
                     simulated.next_finish(time) / ratio});
    steps.push_back(
        {"the planner finds that profit", planned.profit(time), Relation::equal, profit});
  }
  return steps;
}

/// Round robin itself, with a base a hair from b, and with a hair of idle time.
std::vector<Instance> processors_robustness_extremal() {
  std::vector<Instance> instances;
  for (const Platform platform : sample_platforms()) {
    Instance robin = teams_finishing_at(
        platform, std::vector(static_cast<std::size_t>(platform.teams()), Radical(1)));
    robin.within = tight_margin();
    instances.push_back(robin);
    instances.push_back(robin);
    instances.back().growth = just_below(stated_base(platform));
    robin.pattern.back().share = 1 - hair();
    instances.push_back(robin);
  }
  return instances;
}

/// Half are round robin over some periods with a few contracts disturbed, and half are arbitrary.
Instance random_periodic(Random& random) {
  const Platform platform = random_platform(random);
  const auto [m, n] = platform;
  const bool is_near = random.between(0, 1) == 0;
  const long rounds = random.between(1, 4);
  const long teams = platform.teams();
  const Rational near = stated_base(platform).enclose(12).lower();
  const Rational base = 1 + (near - 1) * (1 + random_share(random) * random.between(-1, 1));
  const Rational growth = pow(base, rounds);
  Instance instance{.growth = growth, .processors = m, .problems = n};
  instance.turn = is_near ? rounds * teams : random.between(0, m + n);
  for (long i = 0; i < rounds * teams; ++i) {
    PatternEntry entry{pow(base, i / teams), i % m, i % n};
    const auto changes = [&] { return random.between(0, is_near ? 4 * rounds * teams : 1) == 0; };
    entry.finish = changes() ? 1 + (growth - 1) * random.unit(1000) : entry.finish;
    entry.processor = changes() ? random.between(0, m - 1) : entry.processor;
    entry.problem = changes() ? random.between(0, n - 1) : entry.problem;
    entry.share = changes() ? 1 - random_share(random) : 1;
    instance.pattern.push_back(std::move(entry));
  }
  serve_every_problem(instance);
  return instance;
}

/// Two contracts a period, with any growth, assignment and idle time.
SearchSpace periodic_space(long size) {
  const Platform platform = sample_platforms().at(static_cast<std::size_t>(size - 1));
  return {7, [platform](std::span<const double> point) {
            const auto among = [](double coordinate, long count) {
              return floor((phase_at(coordinate) - 1) * count).to_long();
            };
            const auto share = [](double coordinate) {
              return std::min(2 * phase_at(coordinate) - fraction(3, 2), Rational(1));
            };
            const auto [m, n] = platform;
            const Rational growth = fraction(9, 8) + 4 * (phase_at(point[0]) - 1);
            const Rational second = 1 + (growth - 1) * (phase_at(point[1]) - 1);
            Instance instance{
                .growth = growth,
                .processors = m,
                .problems = n,
                .pattern = {{Rational(1), 0, 0, share(point[2])},
                            {second, among(point[3], m), among(point[4], n), share(point[5])}},
                .turn = among(point[6], 3)};
            serve_every_problem(instance);
            return instance;
          }};
}

}  // namespace

Claim processors_robustness_claim() {
  return {.id = "processors-robustness",
          .statement =
              "On m processors for n problems no schedule is better than r-robust, where "
              "r = (n/m)((m + n)/n)^((m + n)/m), and X(lambda) is r-robust.",
          .required = {"processors", "problems", "pattern", "turn"},
          .optional = {"growth"},
          .conclusion = processors_robustness_conclusion,
          .steps = processors_robustness_steps,
          .extremal = processors_robustness_extremal,
          .random = random_periodic,
          .space = periodic_space,
          .largest_search = 4};
}

}  // namespace consched
