#include "consched/plan/finite_consistency.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/plan/consistency.hpp"

namespace consched {
namespace {

template <typename Term>
Rational mean_over(const Points& points, Term term) {
  std::vector<Rational> terms;
  terms.reserve(points.atoms().size());
  for (const Atom& atom : points.atoms()) {
    terms.push_back(atom.weight * term(atom.time));
  }
  return sum(std::move(terms)) / points.total_weight();
}

Real finite_profit(const FiniteSchedule& schedule, const Advice& advice) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    terms.emplace_back(advice.points_weight() *
                       mean_over(*points, [&](const Rational& t) { return schedule.profit(t); }));
  }
  Rational before;
  for (const Rational& finish : schedule.finishes()) {
    const Rational gain = schedule.profit(finish) - before;
    before += gain;
    for (const auto& [weight, family] : advice.components()) {
      terms.push_back(weight * gain * chance_from(Advice(family), finish));
    }
  }
  return sum(terms);
}

Rational time_of_largest_ratio(const FiniteSchedule& schedule, const Points& points) {
  return std::ranges::max_element(points.atoms(),
                                  [&](const Atom& a, const Atom& b) {
                                    return a.time * schedule.profit(b.time) <
                                           b.time * schedule.profit(a.time);
                                  })
      ->time;
}

}  // namespace

FiniteConsistency finite_consistency(const FiniteSchedule& schedule, const Advice& advice,
                                     Objective objective) {
  FiniteConsistency result;
  if (objective == Objective::expected) {
    if (const Points* points = advice.discrete()) {
      result.worst_time = time_of_largest_ratio(schedule, *points);
    }
    if (const Real profit = finite_profit(schedule, advice); profit.rational() != 0) {
      result.value = advice.mean() / profit;
    }
    return result;
  }
  const Points& points = require_discrete(advice, objective);
  const Rational worst_time = time_of_largest_ratio(schedule, points);
  result.worst_time = worst_time;
  const auto ratio = [&](const Rational& time) { return time / schedule.profit(time); };
  if (points.earliest() >= schedule.finishes().front()) {
    result.value = objective == Objective::worst ? ratio(worst_time) : mean_over(points, ratio);
  }
  return result;
}

Real share_before(const Advice& advice, const Rational& time) {
  return 1 - chance_from(advice, time);
}

}  // namespace consched
