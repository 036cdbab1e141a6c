#include "consched/claims/reference.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace consched {
namespace {

/// Adds numbers that share one power of two.
Radical like_sum(const std::vector<Radical>& terms) {
  std::vector<Rational> coefficients;
  coefficients.reserve(terms.size());
  for (const Radical& term : terms) {
    coefficients.push_back(term.coefficient());
  }
  return Radical::of(sum(std::move(coefficients)), terms.front().roots());
}

}  // namespace

Radical plain_expected_profit(const Geometric& schedule, const Points& points) {
  std::vector<Radical> terms;
  for (const Atom& atom : points.atoms()) {
    terms.push_back(schedule.profit(atom.time) * atom.weight);
  }
  return like_sum(terms) / points.total_weight();
}

Radical plain_consistency(const Geometric& schedule, const Points& points, Objective objective) {
  if (objective == Objective::expected) {
    return Radical(points.mean()) / plain_expected_profit(schedule, points);
  }
  std::vector<Radical> ratios;
  for (const Atom& atom : points.atoms()) {
    const Radical ratio = Radical(atom.time) / schedule.profit(atom.time);
    ratios.push_back(objective == Objective::worst ? ratio : ratio * atom.weight);
  }
  return objective == Objective::worst ? *std::ranges::max_element(ratios)
                                       : like_sum(ratios) / points.total_weight();
}

Aligned plain_optimum(const Points& points, Objective objective) {
  std::set<Rational> phases;
  for (const Atom& atom : points.atoms()) {
    phases.insert(phase_of(atom.time));
  }
  std::vector<Aligned> all;
  all.reserve(phases.size());
  for (const Rational& phase : phases) {
    all.push_back(
        {phase,
         plain_consistency(Geometric::finishing_at(phase), points, objective).coefficient()});
  }
  return *std::ranges::min_element(all, {}, &Aligned::consistency);
}

}  // namespace consched
