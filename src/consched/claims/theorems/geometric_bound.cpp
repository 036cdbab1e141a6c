#include <algorithm>
#include <map>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/first/first_planner.hpp"

namespace consched {
namespace {

/// The geometric schedules of base b that are infinite both ways and finish at an advised time.
/// Each contract is (b − 1)/b of its finish time.
struct AlignedGeometric {
  /// The finish time in [earliest, b·earliest) of the best one, and its expected profit.
  Rational phase;
  Rational profit;
  /// Over all of them: the odds 1 − (the phase before)/phase, and the profits times those.
  Rational odds;
  Rational weighted_profit;
};

AlignedGeometric aligned_geometric(const Points& points, const Rational& base) {
  std::map<Rational, Rational> masses;
  Rational power = 1;
  Rational height;
  for (const Atom& atom : points.atoms()) {
    while (atom.time >= points.earliest() * power * base) {
      power *= base;
    }
    masses[atom.time / power] += atom.weight * power;
    height += atom.weight * power;
  }
  AlignedGeometric result;
  std::vector<Rational> odds;
  Rational before = masses.rbegin()->first / base;
  for (const auto& [phase, mass] : masses) {
    const Rational profit = phase * height * (base - 1) / (base * points.total_weight());
    if (profit > result.profit) {
      result.phase = phase;
      result.profit = profit;
    }
    odds.push_back(1 - std::exchange(before, phase) / phase);
    result.weighted_profit += odds.back() * profit;
    height -= mass - mass / base;
  }
  result.odds = sum(std::move(odds));
  return result;
}

struct GeometricChoice {
  Rational base;
  AlignedGeometric aligned;
  /// The best of those from its last contract of at most `first` on, and its expected profit.
  Schedule schedule;
  Rational profit;
};

GeometricChoice geometric_choice(const Instance& instance) {
  constexpr long most_contracts = 3000;
  const Points& points = points_in(instance);
  const Rational& base = given(instance.growth);
  const Rational& first = given(instance.first);
  require_hypothesis(base > 1, "a growth above 1");
  require_hypothesis(first.sign() > 0 && first <= points.earliest(),
                     "a positive `first`, and no advised time before it");
  require_hypothesis(pow(std::min(base, Rational(2)), most_contracts) * first > points.latest(),
                     "a growth that reaches the latest time within 3000 contracts");
  const AlignedGeometric aligned = aligned_geometric(points, base);
  std::vector<Rational> lengths{aligned.phase * (base - 1)};
  while (lengths.front() > first) {
    lengths.front() /= base;
  }
  while (lengths.front() * base <= first) {
    lengths.front() *= base;
  }
  while (lengths.back() <= points.latest()) {
    lengths.push_back(lengths.back() * base);
  }
  const Schedule schedule(std::move(lengths));
  Rational profit;
  for (const Atom& atom : points.atoms()) {
    profit += atom.weight * schedule.profit(atom.time).coefficient();
  }
  return {base, aligned, schedule, profit / points.total_weight()};
}

Comparison geometric_conclusion(const Instance& instance) {
  const GeometricChoice choice = geometric_choice(instance);
  return {"a geometric schedule of the class meets the bound",
          points_in(instance).mean() / choice.profit, Relation::at_most,
          geometric_bound(choice.base)};
}

std::vector<Comparison> geometric_steps(const Instance& instance) {
  const auto [base, aligned, schedule, profit] = geometric_choice(instance);
  const Rational needed = base * base / (base - 1);
  const Rational robustness = instance.robustness.value_or(needed);
  require_hypothesis(needed <= robustness, "a robustness of at least b^2/(b - 1)");
  return {
      fact("the schedule is of the class",
           schedule.lengths().front() <= given(instance.first) &&
               schedule.robustness() <= robustness &&
               can_go_on(schedule.lengths().back(), schedule.finishes().back(), robustness)),
      {"dropping the short contracts loses nothing", profit, Relation::at_least, aligned.profit},
      {"the profits, weighted by the odds, telescope", aligned.weighted_profit, Relation::equal,
       points_in(instance).mean() * pow(1 - 1 / base, 2)},
      {"the odds add up to less than ln b", aligned.odds, Relation::less, log(Real(base))},
      {"no base has a bound below 2.455407", geometric_bound(base), Relation::greater,
       fraction(2455407, 1000000)}};
}

/// Evenly spaced times from 1 to the base with weights of about time^-2, which is the analogue of
/// μ_D; a tilt favours the later ones.
Instance flat_instance(long count, const Rational& base, const Rational& tilt = 0) {
  std::vector<Atom> atoms;
  for (long i = 0; i < count; ++i) {
    const Rational time = 1 + (base - 1) * i / count;
    atoms.push_back({time, ceil(ldexp(1 + tilt * time, 30) / (time * time))});
  }
  return {.advice = Points(std::move(atoms)), .growth = base, .first = ldexp(1, -40)};
}

std::vector<Instance> geometric_extremal() {
  std::vector<Instance> instances;
  for (const Rational& base :
       {fraction(3, 2), Rational(2), fraction(351286, 100000), Rational(8)}) {
    instances.push_back(flat_instance(256, base));
    instances.push_back({.advice = Points::equally_likely({1}), .growth = base, .first = 1});
  }
  return instances;
}

Instance random_geometric(Random& random) {
  const Points points = random_points(random, 12, true);
  const Rational base = 1 + fraction(random.between(2, 24), 4);
  const Rational share = random.between(0, 3) == 0 ? Rational(1) : random_share(random);
  return {.advice = points, .growth = base, .first = points.earliest() * share};
}

}  // namespace

Claim geometric_bound_claim() {
  return {.id = "geometric-bound",
          .statement =
              "If b^2/(b - 1) <= r, any advice with a finite mean and no time before T has an "
              "r-robust schedule with a first contract of at most T and consistency at most "
              "b^2 ln b/(b - 1)^2.",
          .required = {"advice", "first", "growth"},
          .optional = {"robustness"},
          .conclusion = geometric_conclusion,
          .steps = geometric_steps,
          .extremal = geometric_extremal,
          .random = random_geometric,
          .space = [](long) -> SearchSpace {
            return {2, [](std::span<const double> point) {
                      return flat_instance(ceil(2048 * size_at(point[0], 4)).to_long(), 2,
                                           size_at(point[1], 24));
                    }};
          },
          .tight = false};
}

}  // namespace consched
