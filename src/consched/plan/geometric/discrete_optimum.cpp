#include "consched/plan/geometric/discrete_optimum.hpp"

#include <algorithm>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/served.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/geometric/shortlist.hpp"
#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

constexpr Precision tie_precision{96, 96};

struct Judged {
  Geometric schedule;
  Real ratio;
};

/// Whether the first has the lower expected or average ratio, by the exact sums. The terms of both
/// are collected together, so a tie shows as 0 however many different roots they have.
Truth exactly_beats(const Geometric& a, const Geometric& b, const Points& points,
                    Objective objective) {
  std::vector<Real> terms;
  for (const auto& [schedule, side] : {std::pair(&a, 1), std::pair(&b, -1)}) {
    for (const auto& [profit, first, last] : served_by(*schedule, points)) {
      terms.emplace_back(
          objective == Objective::expected
              ? profit * (-side * points.exact_between(Quantity::weight, first, last))
              : Radical(side * points.exact_between(Quantity::moment, first, last)) / profit);
    }
  }
  return less(sum(terms), 0);
}

/// Unless `exact`, it leaves open what enclosures do.
Truth beats(const Judged& a, const Judged& b, const Points& points, Objective objective,
            bool exact) {
  if (const auto [x, y] = std::pair(a.ratio.radical(), b.ratio.radical()); x && y) {
    return truth(*x < *y);
  }
  const Truth enclosed = less(a.ratio, b.ratio, tie_precision);
  return enclosed == Truth::undecided && exact
             ? exactly_beats(a.schedule, b.schedule, points, objective)
             : enclosed;
}

std::vector<Judged> judged_at(const std::vector<Radical>& phases, const PhaseIndex& index,
                              Objective objective) {
  // Threads are worth starting for about a thousand periods in all.
  const std::size_t batch = std::min<std::size_t>(64, 1024 / index.periods().size() + 1);
  std::vector<Judged> all(phases.size());
  parallel_for((phases.size() + batch - 1) / batch, [&](std::size_t part, std::size_t) {
    for (std::size_t i = part * batch; i < std::min(phases.size(), (part + 1) * batch); ++i) {
      const Geometric schedule = Geometric::finishing_at(phases[i], index.growth());
      all[i] = {schedule, consistency(schedule, index.points(), objective)};
    }
  });
  return all;
}

DiscreteChoice best_listed(const std::vector<Radical>& phases, const PhaseIndex& index,
                           Objective objective) {
  const std::vector<Judged> all = judged_at(phases, index, objective);
  const auto better = [&](const Judged& a, const Judged& b) {
    return beats(a, b, index.points(), objective, index.points().is_exact());
  };
  const Judged& best = *std::ranges::min_element(
      all, [&](const Judged& a, const Judged& b) { return better(a, b) == Truth::yes; });
  Rational gap;
  for (const Judged& other : all) {
    if (&other != &best && better(other, best) != Truth::no) {
      gap = std::max(gap, (best.ratio / other.ratio).enclose(tie_precision.cap).upper() - 1);
    }
  }
  return {best.schedule, best.ratio, rounded_up(gap, 2)};
}

}  // namespace

DiscreteChoice best_aligned(const Points& points, Objective objective, const Growth& growth) {
  const PhaseIndex index(points, growth);
  return best_listed(optimum_shortlist(index, objective), index, objective);
}

DiscreteChoice best_member(const Points& points, long size, const Radical& lowest,
                           const Growth& growth) {
  const PhaseIndex index(points, growth);
  return best_listed(portfolio_shortlist(index, size, lowest), index, Objective::expected);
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
    const Radical worst =
        discrete_consistency(Geometric::finishing_at(*phase), points, Objective::worst);
    all.push_back({phase->coefficient(), worst.coefficient()});
  }
  return all;
}

std::vector<FrontPoint> pareto_front(const Points& points, const Growth& growth) {
  const PhaseIndex index(points, growth);
  const std::vector<Radical> phases = front_shortlist(index);
  const std::vector<Judged> worsts = judged_at(phases, index, Objective::worst);
  const std::vector<Judged> averages = judged_at(phases, index, Objective::average);
  std::vector<std::pair<Radical, std::size_t>> by_worst;
  by_worst.reserve(phases.size());
  for (const Judged& judged : worsts) {
    by_worst.emplace_back(judged.ratio.radical().value_or(Radical()), by_worst.size());
  }
  std::ranges::sort(by_worst);
  std::vector<FrontPoint> front;
  std::size_t last = 0;
  for (const auto& [worst, i] : by_worst) {
    const Truth better = front.empty()
                             ? Truth::yes
                             : beats(averages[i], averages[last], points, Objective::average, true);
    if (better == Truth::undecided) {
      throw UndecidedError("two average ratios of the front differ too little to order them");
    }
    if (better == Truth::yes) {
      if (!front.empty() && front.back().worst == worst) {
        front.pop_back();
      }
      front.push_back({phases[i], worst, averages[i].ratio});
      last = i;
    }
  }
  for (FrontPoint& point : front) {
    const PhaseIndex::Cut before = index.before(point.phase);
    const PhaseIndex::Cut after = index.after(point.phase);
    point.finish = points.time(*std::ranges::mismatch(before, after).in1);
  }
  return front;
}

}  // namespace consched
