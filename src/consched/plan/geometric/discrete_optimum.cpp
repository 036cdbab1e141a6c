#include "consched/plan/geometric/discrete_optimum.hpp"

#include <algorithm>

#include "consched/evaluate/consistency.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/geometric/shortlist.hpp"
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

constexpr Precision tie_precision{96, 96};

DiscreteChoice best_listed(const std::vector<Radical>& phases, const Points& points,
                           Objective objective) {
  constexpr std::size_t batch = 64;
  std::vector<Real> values(phases.size());
  parallel_for((phases.size() + batch - 1) / batch, [&](std::size_t index, std::size_t) {
    for (std::size_t i = index * batch; i < std::min(phases.size(), (index + 1) * batch); ++i) {
      values[i] = consistency(Geometric::finishing_at(phases[i]), points, objective);
    }
  });
  const auto beats = [](const Real& a, const Real& b) {
    const auto [x, y] = std::pair(a.radical(), b.radical());
    return x && y ? truth(*x < *y) : less(a, b, tie_precision);
  };
  const auto best = std::ranges::min_element(
      values, [&](const Real& a, const Real& b) { return beats(a, b) == Truth::yes; });
  Rational gap;
  for (const Real& other : values) {
    if (&other != &*best && beats(other, *best) != Truth::no) {
      gap = std::max(gap, (*best / other).enclose(tie_precision.cap).upper() - 1);
    }
  }
  return {Geometric::finishing_at(phases[static_cast<std::size_t>(best - values.begin())]), *best,
          rounded_up(gap, 2)};
}

Rational worst_ratio_at(const Radical& phase, const Points& points) {
  return discrete_consistency(Geometric::finishing_at(phase), points, Objective::worst)
      .coefficient();
}

}  // namespace

DiscreteChoice best_aligned(const Points& points, Objective objective) {
  return best_listed(optimum_shortlist(PhaseIndex(points), objective), points, objective);
}

DiscreteChoice best_member(const Points& points, long size, const Radical& lowest) {
  return best_listed(portfolio_shortlist(PhaseIndex(points), size, lowest), points,
                     Objective::expected);
}

Aligned discrete_optimum(const Points& points, Objective objective) {
  const DiscreteChoice best = best_aligned(points.with_exact(true), objective);
  return {best.schedule.phase().coefficient(), best.consistency.rational().value_or(0)};
}

std::vector<Aligned> aligned_worst_cases(const Points& points) {
  const PhaseIndex index(points);
  std::vector<Aligned> all;
  for (auto phase = index.next(index.before(Radical(1))); phase;
       phase = index.next(index.after(*phase))) {
    all.push_back({*phase, worst_ratio_at(*phase, points)});
  }
  return all;
}

std::vector<FrontPoint> pareto_front(const Points& points) {
  std::vector<FrontPoint> left;
  for (const Radical& phase : front_shortlist(PhaseIndex(points))) {
    left.push_back({phase.coefficient(), worst_ratio_at(phase, points),
                    consistency(Geometric::finishing_at(phase), points, Objective::average)});
  }
  std::ranges::stable_sort(left, {}, &FrontPoint::worst);
  std::vector<FrontPoint> front;
  for (const FrontPoint& point : left) {
    Truth better = front.empty() ? Truth::yes : less(point.average, front.back().average, {96, 96});
    if (better == Truth::undecided) {
      const auto exact = [&](const FrontPoint& of) {
        return discrete_consistency(Geometric::finishing_at(of.phase), points, Objective::average);
      };
      better = truth(exact(point) < exact(front.back()));
    }
    if (better == Truth::yes) {
      if (!front.empty() && front.back().worst == point.worst) {
        front.pop_back();
      }
      front.push_back(point);
    }
  }
  return front;
}

}  // namespace consched
