#include "consched/claims/constructions.hpp"
#include "consched/claims/periodic.hpp"
#include "property-tests/generators/generators.hpp"

namespace consched::gen {

Platform any_platform() {
  const long processors = pick(1, 6);
  return {processors, pick(1, one_in(2) ? 6 : 2)};
}

Instance any_periodic() {
  const Platform platform = any_platform();
  const auto [m, n] = platform;
  const bool is_near = one_in(2);
  const long teams = platform.teams();
  const long rounds = pick(1, 3);
  const Rational near =
      stated_base(platform).rational().value_or(just_below(stated_base(platform)));
  const Rational base = is_near ? near : 1 + (near - 1) * fraction(pick(1, 12), 4);
  const Rational growth = pow(base, rounds);
  Instance instance{.growth = growth, .processors = m, .problems = n};
  const auto any_entry = [platform, growth] {
    const Rational finish = one_in(4) ? 1 : 1 + (growth - 1) * any_share();
    const long processor = pick(0, platform.processors - 1);
    const long problem = pick(0, platform.problems - 1);
    return PatternEntry{finish, processor, problem, one_in(3) ? any_share() : 1};
  };
  instance.turn = is_near ? rounds * teams : pick(0, m + n);
  if (!is_near) {
    instance.pattern = pick_list(12, any_entry);
  }
  for (long i = 0; is_near && i < rounds * teams; ++i) {
    const Rational finish = pow(base, i / teams) * (one_in(4) ? 1 + hair() : 1);
    instance.pattern.push_back(one_in(6) ? any_entry() : PatternEntry{finish, i % m, i % n});
  }
  serve_every_problem(instance);
  return instance;
}

Instance any_teams() {
  const Platform team = any_platform().team();
  const long teams = pick(1, 4);
  const Platform platform{team.processors * teams, team.problems * teams};
  const Radical start = any_time();
  const Rational rise = just_below(stated_base(platform)) - 1;
  Instance instance{
      .processors = platform.processors, .problems = platform.problems, .turn = teams};
  for (long i = 0; i < teams; ++i) {
    const Radical finish = one_in(2) ? start * (1 + rise * any_share()) : start;
    const long processor = i + teams * pick(0, team.processors - 1);
    instance.pattern.push_back(
        {finish, processor, teams - 1 - i + teams * pick(0, team.problems - 1)});
  }
  return instance;
}

Instance any_points_on_platform(long size) {
  const Platform platform = any_platform();
  const Geometric member = Geometric::portfolio_member(pick(0, size - 1), size, Growth(platform));
  return {.advice = one_in(8) ? evenly_spaced_points(size, time_near(member), stated_base(platform))
                              : Points(few_atoms(member)),
          .processors = platform.processors,
          .problems = platform.problems};
}

}  // namespace consched::gen
