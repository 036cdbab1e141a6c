#include "consched/plan/parallel/parallel_planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "consched/evaluate/consistency.hpp"
#include "consched/number/outward.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/first/first_planner.hpp"
#include "consched/plan/first/search/scaled_worth.hpp"
#include "consched/plan/parallel/annealing.hpp"
#include "consched/plan/parallel/round_robin.hpp"
#include "consched/plan/parallel/rounding.hpp"
#include "consched/plan/parallel/starts.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// Some processor must run this many contracts before every problem has one more. So no profit is
/// above the time over this.
long turns_of(Platform platform) {
  return (platform.problems + platform.processors - 1) / platform.processors;
}

/// An upper bound on E[worth(z/turns)], from the changes of the worth's slope.
Rational most_worth_of(const Tails& tails, const Worth& worth, long turns) {
  std::vector<Real> terms;
  Rational slope;
  for (std::size_t i = 0; i < worth.knots().size(); ++i) {
    const Rational before = std::exchange(slope, worth.line_from(i).slope);
    const Rational time = worth.knots()[i].length * turns;
    terms.push_back((slope - before) / turns *
                    (time.sign() > 0 ? tails.excess(time) : tails.advice().mean()));
  }
  const Real most = sum(terms);
  return rounded_up(most.rational().value_or(most.enclose(128).upper()), 17);
}

annealing::Model model_of(const Tails& tails, const FirstClass& among, const PlanProblem& problem) {
  const Advice& advice = tails.advice();
  const long unit = annealing::Deadlines::unit_of(advice);
  const auto rough = [unit](const Real& time) {
    return std::min(ldexp(time.tighten(54), -unit).approximate(), 0x1p450);
  };
  const Worth worth = problem.worth();
  const auto rough_worth =
      worth.is_length() ? annealing::RoughWorth() : annealing::RoughWorth(ScaledWorth(worth, unit));
  const bool worst = problem.objective == Objective::worst;
  annealing::Model model{.deadlines = {tails, rough_worth, worst},
                         .processors = static_cast<std::size_t>(problem.platform.processors),
                         .problems = static_cast<std::size_t>(problem.platform.problems),
                         .first = rough(among.first),
                         .robustness = among.robustness.approximate(),
                         .shortest = rough(among.shortest),
                         .worst = worst,
                         .mean = rough(advice.mean()),
                         .radius = rough(problem.tolerance.value_or(Radius()).of(advice)),
                         .worth = rough_worth,
                         .far_slope = worth.ends_level() ? 0.0 : 1.0};
  for (const Rational& base : round_robin_bases(problem.platform, among.robustness)) {
    model.rules.push_back({base, base.approximate(),
                           Real(Growth(problem.platform, base).robustness()).approximate()});
  }
  return model;
}

void refuse_hopeless(const Advice& advice, const FirstClass& among, const PlanProblem& problem) {
  if (problem.objective != Objective::expected) {
    require_discrete(advice, problem.objective);
  }
  if (const Real radius = problem.tolerance.value_or(Radius()).of(advice);
      less(radius, advice.mean()) != Truth::yes) {
    throw InputError(fmt::format(
        "no schedule with a first contract can serve this advice within a tolerance of {}: that is "
        "its mean or more, so every interruption could come before the first finish",
        print(radius, 7).nearest));
  }
  if (const auto latest = advice.latest();
      latest && *latest < among.shortest * turns_of(problem.platform)) {
    throw InputError(
        "not every problem can have a result by the latest advised time, since no contract is "
        "shorter than twice the overhead");
  }
}

void refuse_too_long(const annealing::Model& model) {
  constexpr double most_contracts = 100000;
  const double start = std::min(model.first, model.deadlines.rows().front().time);
  const double rounds =
      std::log(model.deadlines.horizon() / start) / std::log(model.rules.front().base);
  if (start < 0x1p-450 || rounds > most_contracts) {
    throw InputError(
        "the first result is due too early for this advice: too many contracts would have to "
        "follow it");
  }
}

/// The best of the schedules that have been proposed. Only exact arithmetic admits one.
class BestProposal {
 public:
  BestProposal(Advice advice, FirstClass among, PlanProblem problem)
      : advice_(std::move(advice)), among_(std::move(among)), problem_(std::move(problem)) {}

  /// Whether it is of the class. Of equals, the later one is kept.
  bool propose(const std::optional<Schedule>& schedule) {
    if (!schedule || !is_of_class(*schedule)) {
      return false;
    }
    const std::optional<Real> cost = cost_of(*schedule);
    if (!best_ || !cost_ || (cost && less(*cost_, *cost, {32, 64}) != Truth::yes)) {
      best_ = schedule;
      cost_ = cost;
    }
    return true;
  }

  const std::optional<Schedule>& schedule() const { return best_; }

 private:
  bool is_of_class(const Schedule& schedule) const {
    if (schedule.first_result() > among_.first ||
        schedule.robustness() > Radical(among_.robustness)) {
      return false;
    }
    // Once each processor has had a turn in the rule, the lengths only rise.
    const auto& rule = schedule.round_robin();
    const Rational turn =
        rule ? pow(rule->base().coefficient(), rule->platform().team().processors) : 1;
    return among_.shortest.sign() == 0 ||
           std::ranges::min(schedule.listed_past(schedule.finishes().back() * turn).lengths()) >=
               among_.shortest;
  }

  /// Nothing if it is unbounded.
  std::optional<Real> cost_of(const Schedule& schedule) const {
    if (!problem_.is_tolerant()) {
      return consistency(schedule, advice_, problem_.objective, problem_.worth());
    }
    const auto worst =
        worst_within(schedule, advice_, problem_.tolerance.value_or(Radius()).of(advice_));
    return worst ? std::optional(worst->ratio) : std::nullopt;
  }

  Advice advice_;
  FirstClass among_;
  PlanProblem problem_;
  std::optional<Schedule> best_;
  std::optional<Real> cost_;
};

/// The best geometric schedule, cut to the class.
std::optional<Schedule> geometric_cut(const Advice& advice, const FirstClass& among,
                                      const PlanProblem& problem,
                                      const annealing::Deadlines& deadlines) {
  const Schedule best = choose_schedule(
      advice, {AllPhases(), problem.objective, problem.tolerance, {}, 0, problem.platform});
  return cut_to_first(best.geometric().value_or(Geometric()), among,
                      deadlines.exact_times().front(), deadlines.exact_times().back());
}

Schedule annealed(const Advice& advice, const FirstClass& among, const PlanProblem& problem,
                  const Progress& progress) {
  const Tails tails(advice);
  const annealing::Model model = model_of(tails, among, problem);
  refuse_too_long(model);
  BestProposal best(advice, among, problem);
  best.propose(geometric_cut(advice, among, problem, model.deadlines));
  std::vector<annealing::Sequence> given;
  if (const auto& schedule = best.schedule()) {
    given.push_back(annealing::sequence_of(model, *schedule));
  }
  for (const annealing::Sequence& found :
       anneal(model, starting_points(model, std::move(given)), progress)) {
    const annealing::Sequence simple = simplified(model, found);
    if (best.propose(rounded(model, simple, among, 12)) ||
        best.propose(rounded(model, simple, among, 17))) {
      break;
    }
  }
  const auto& schedule = best.schedule();
  if (!schedule) {
    throw InputError(fmt::format(
        "the search found no schedule that has a result for every problem by {} and no contract "
        "shorter than twice the overhead; allow more time with --first, or a larger --robustness",
        to_exact_text(among.first)));
  }
  return *schedule;
}

/// The plan of one team, run by all of them side by side.
Schedule in_lockstep(const Advice& advice, const FirstClass& among, PlanProblem problem,
                     const Progress& progress) {
  const long teams = problem.platform.teams();
  problem.platform = problem.platform.team();
  return (problem.platform.is_single() ? choose_first(advice, among, problem, progress).schedule
                                       : annealed(advice, among, problem, progress))
      .for_teams(teams);
}

}  // namespace

void require_class_on(Platform platform, const FirstClass& among) {
  const Radical least = Growth(platform).robustness();
  if (!platform.is_single() && Radical(among.robustness) < least) {
    throw InputError(fmt::format(
        "the robustness must be at least {} for --processors {} and --problems {}, but is {}: no "
        "schedule can go on for ever below that; {} would do",
        least.rational() ? radical_text(least) : print(least, 12).lower + "...",
        platform.processors, platform.problems, to_exact_text(among.robustness),
        to_exact_text(default_robustness(platform))));
  }
  // What is left of it is the same as on one processor.
  require_class({among.first, std::max(among.robustness, Rational(platform.is_single() ? 0 : 4))});
  if (const long turns = turns_of(platform); among.first < among.shortest * turns) {
    throw InputError(fmt::format(
        "not every problem can have a result by {}: one processor must run {} contracts for that, "
        "and none may be shorter than twice the overhead",
        to_exact_text(among.first), turns));
  }
}

Choice choose_parallel(const Advice& advice, const FirstClass& among, const PlanProblem& problem,
                       const Progress& progress) {
  refuse_hopeless(advice, among, problem);
  const Schedule schedule = in_lockstep(advice, among, problem, progress);
  const long turns = turns_of(problem.platform);
  const Worth worth = problem.worth();
  return worth.is_length() ? Choice{.schedule = schedule, .lower_bound = turns}
                           : Choice{.schedule = schedule,
                                    .most_worth = most_worth_of(Tails(advice), worth, turns)};
}

}  // namespace consched
