#include "consched/plan/consistency.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "consched/plan/continuous/family_profit.hpp"
#include "consched/plan/discrete/sample_tally.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The atoms that one contract serves.
struct Served {
  long index;
  std::span<const Atom> atoms;

  template <typename Term>
  Rational total(Term term) const {
    std::vector<Rational> terms;
    terms.reserve(atoms.size());
    std::ranges::transform(atoms, std::back_inserter(terms), term);
    return sum(std::move(terms));
  }
};

std::vector<Served> by_contract(const Schedule& schedule, const std::vector<Atom>& atoms) {
  std::vector<Served> result;
  for (auto first = atoms.begin(); first != atoms.end();) {
    const long index = schedule.last_finished(first->time);
    const Radical next = schedule.finish(index + 1);
    const auto last = std::partition_point(
        first + 1, atoms.end(), [&](const Atom& atom) { return Radical(atom.time) < next; });
    result.push_back({index, {first, last}});
    first = last;
  }
  return result;
}

Radical discrete_profit(const Schedule& schedule, const Points& points) {
  if (const Samples* samples = points.samples()) {
    return tally_samples(schedule, *samples, Objective::expected);
  }
  std::vector<Rational> terms;
  for (const Served& served : by_contract(schedule, points.atoms())) {
    terms.push_back(ldexp(served.total([](const Atom& a) { return a.weight; }), served.index - 1));
  }
  return schedule.phase() * (sum(std::move(terms)) / points.total_weight());
}

}  // namespace

Real expected_profit(const Schedule& schedule, const Advice& advice) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    terms.push_back(discrete_profit(schedule, *points) * advice.points_weight());
  }
  for (const auto& [weight, family] : advice.components()) {
    terms.push_back(weight * family_profit(family, schedule));
  }
  return sum(terms);
}

Radical discrete_consistency(const Schedule& schedule, const Points& points, Objective objective) {
  if (objective == Objective::expected) {
    return Radical(points.mean()) / discrete_profit(schedule, points);
  }
  if (const Samples* samples = points.samples()) {
    return tally_samples(schedule, *samples, objective);
  }
  const bool worst = objective == Objective::worst;
  std::vector<Rational> terms;
  for (const Served& served : by_contract(schedule, points.atoms())) {
    terms.push_back(ldexp(worst ? served.atoms.back().time
                                : served.total([](const Atom& a) { return a.weight * a.time; }),
                          1 - served.index));
  }
  return Radical(worst ? *std::ranges::max_element(terms) : sum(terms) / points.total_weight()) /
         schedule.phase();
}

Real consistency(const Schedule& schedule, const Advice& advice, Objective objective) {
  if (objective == Objective::expected && advice.discrete() == nullptr) {
    return advice.mean() / expected_profit(schedule, advice);
  }
  return discrete_consistency(schedule, require_discrete(advice, objective), objective);
}

const Points& require_discrete(const Advice& advice, std::string_view what) {
  if (const Points* points = advice.discrete()) {
    return *points;
  }
  throw InputError(fmt::format(
      "{} needs discrete advice, such as points(...) or a file, but this advice is continuous",
      what));
}

const Points& require_discrete(const Advice& advice, Objective objective) {
  return require_discrete(advice, fmt::format("the objective {}", name_of(objective)));
}

}  // namespace consched
