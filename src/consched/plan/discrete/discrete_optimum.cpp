#include "consched/plan/discrete/discrete_optimum.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "consched/plan/discrete/discrete_choice.hpp"

namespace consched {
namespace {

std::vector<Aligned> worst_cases_of(const std::vector<PhaseTable::Group>& groups) {
  std::vector<Aligned> result;
  result.reserve(groups.size());
  Rational before = groups.back().phase / 2;
  for (const PhaseTable::Group& group : groups) {
    result.push_back({group.phase, 4 * before / group.phase});
    before = group.phase;
  }
  return result;
}

}  // namespace

Aligned discrete_optimum(const Points& points, Objective objective) {
  const PhaseTable::Best best = best_aligned(points, objective);
  return {best.phase.coefficient(), best.consistency.coefficient()};
}

std::vector<Aligned> aligned_worst_cases(const Points& points) {
  return worst_cases_of(PhaseTable(points, Objective::worst).groups());
}

std::vector<FrontPoint> pareto_front(const Points& points) {
  const PhaseTable table(points, Objective::average);
  const std::vector<Aligned> worst = worst_cases_of(table.groups());
  const std::vector<PhaseTable::Candidate> all = table.aligned();
  const std::vector<Interval> average = table.enclosed(all, 128);

  // Enclosures rule out most schedules, whose exact averages would be long.
  std::vector<std::size_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order,
                    [&](auto a, auto b) { return worst[a].consistency < worst[b].consistency; });
  std::vector<PhaseTable::Candidate> kept;
  const Interval* least = &average[order.front()];
  for (const std::size_t i : order) {
    if (less(*least, average[i]) != Truth::yes) {
      kept.push_back(all[i]);
      least = less(average[i], *least) == Truth::yes ? &average[i] : least;
    }
  }
  std::ranges::sort(kept, {}, &PhaseTable::Candidate::position);

  std::vector<FrontPoint> left;
  for (const Radical& value : table.exact(kept)) {
    const Aligned& aligned = worst[kept[left.size()].position];
    left.push_back({aligned.phase, aligned.consistency, value.coefficient()});
  }
  std::ranges::sort(left, {},
                    [](const FrontPoint& p) { return std::tie(p.worst, p.average, p.phase); });
  std::vector<FrontPoint> front;
  for (const FrontPoint& point : left) {
    if (front.empty() || point.average < front.back().average) {
      front.push_back(point);
    }
  }
  return front;
}

}  // namespace consched
