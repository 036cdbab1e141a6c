#include "consched/service/profile.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/phases/phase_range.hpp"
#include "consched/evaluate/worst_case/adversary.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/planner.hpp"

namespace consched {
namespace {

constexpr long profile_bins = 200;

/// The ratios lie between r/b and r.
Bits drawing_accuracy(const Growth& growth) { return 12 - span_octave(growth); }

/// An even grid, and both sides of each jump where there are few.
std::vector<Rational> drawn_phases(const Advice& advice, const Growth& growth, const Rational& own,
                                   long steps) {
  const Rational base = rational_near(growth.base(), 64);
  const Rational nudge = 1 + ldexp(base - 1, -20);
  // Rounding down keeps a phase on the good side of its jump.
  const auto folded = [&](const Rational& time) {
    return rational_near(growth.phase_of(time), 64);
  };
  std::set<Rational> phases{own, folded(own * nudge), base / nudge};
  for (long step = 0; step < steps; ++step) {
    phases.insert(1 + (base - 1) * fraction(step, steps));
  }
  if (const Points* points = advice.points();
      points != nullptr && static_cast<long>(points->rows().distinct()) <= steps / 2) {
    for (const Atom& atom : points->atoms()) {
      phases.insert({folded(atom.time), folded(atom.time * nudge)});
    }
  }
  return {phases.begin(), phases.end()};
}

template <typename Ratio>
std::vector<PlotPoint> traced(const std::vector<Rational>& phases, Ratio ratio_at) {
  std::vector<PlotPoint> points(phases.size());
  parallel_for(phases.size(), [&](std::size_t i, std::size_t) {
    points[i] = {phases[i].approximate(), ratio_at(i)};
  });
  return points;
}

std::vector<PlotPoint> discrete_trace(const Points& points, const Growth& growth,
                                      Objective objective, const std::vector<Rational>& phases) {
  const Points enclosed = points.with_exact(false);
  return traced(phases, [&](std::size_t i) {
    return consistency(Geometric::finishing_at(phases[i], growth), enclosed, objective)
        .approximate();
  });
}

/// Adds phases only where the ratio moves. Wide advice, whose ratios cost most, is nearly flat.
std::vector<PlotPoint> refined_trace(std::vector<Rational> phases, const Growth& growth,
                                     const std::function<double(const Rational&)>& ratio_at) {
  const Real& most = growth.robustness();
  const double visible_step = (most - most / growth.base()).approximate() / 100;
  const Rational finest = ldexp(1, span_octave(growth) - 10);
  std::map<Rational, PlotPoint> known;
  while (!phases.empty()) {
    const auto fresh = traced(phases, [&](std::size_t i) { return ratio_at(phases[i]); });
    for (std::size_t i = 0; i < phases.size(); ++i) {
      known.emplace(phases[i], fresh[i]);
    }
    phases.clear();
    for (auto a = known.begin(), b = std::next(a); b != known.end(); ++a, ++b) {
      if (std::abs(a->second.y - b->second.y) > visible_step && b->first - a->first > finest) {
        phases.push_back((a->first + b->first) / 2);
      }
    }
  }
  std::vector<PlotPoint> points;
  points.reserve(known.size());
  for (const auto& entry : known) {
    points.push_back(entry.second);
  }
  return points;
}

std::vector<PlotPoint> continuous_trace(const Advice& advice, const Growth& growth,
                                        std::vector<Rational> phases) {
  const ProfitCurve curve(advice, growth);
  const Interval mean = advice.mean().tighten(32);
  return refined_trace(std::move(phases), growth, [&](const Rational& phase) {
    return (mean / curve.profit(phase, drawing_accuracy(growth))).approximate();
  });
}

/// Whether the advice has more than a little mass on the given side of a time. It only chooses what
/// is listed.
bool reaches(const Advice& advice, const Radical& time, bool later) {
  if (const Points* points = advice.points();
      points != nullptr &&
      (later ? Radical(points->latest()) >= time : Radical(points->earliest()) < time)) {
    return true;
  }
  Interval mass;
  for (const auto& [weight, family] : advice.components()) {
    const Interval survival = family->survival(time, 64, 24);
    mass += (later ? survival : 1 - survival) * weight;
  }
  return less(Interval(fraction(1, 1000), 64), mass) == Truth::yes;
}

/// The indices from the last finish before nearly all of the advice to the first after it, and at
/// least one turn of all processors and problems. Of more than 64, those nearest the mean are kept.
std::vector<long> finishes_around(const Geometric& schedule, const Advice& advice) {
  constexpr long most = 64;
  long first = schedule.last_finished(advice.mean().tighten(32).upper());
  long last = first + 1;
  for (bool grew = true; grew;) {
    const long count = last - first + 1;
    first -= count < most && reaches(advice, schedule.finish(first), false) ? 1 : 0;
    last += last - first + 1 < most && reaches(advice, schedule.finish(last), true) ? 1 : 0;
    grew = last - first + 1 > count;
  }
  const auto [processors, problems] = schedule.growth().platform().team();
  first = std::min(first, last - std::min(std::max(processors, problems), most - 1));
  std::vector<long> indices(static_cast<std::size_t>(last - first + 1));
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

AdviceProfile advice_profile(const Advice& advice, const Geometric& schedule) {
  AdviceProfile profile{schedule, finishes_around(schedule, advice)};
  const long first = profile.finishes.front();
  // The view reaches a quarter of an octave past the outer finish times.
  const long quarters = 4 * (profile.finishes.back() - first) + 2;
  const long per_quarter = std::max(profile_bins / quarters, 1L);
  const long bins = quarters * per_quarter;
  profile.start = static_cast<double>(first) - 0.25;
  profile.bin_width = 0.25 / static_cast<double>(per_quarter);
  profile.survival.resize(static_cast<std::size_t>(bins) + 1);

  parallel_for(profile.survival.size(), [&](std::size_t i, std::size_t) {
    const Radical step(1, fraction(static_cast<long>(i) - per_quarter, 4 * per_quarter));
    const Radical time = schedule.finish(first) * step;
    if (const Points* points = advice.points()) {
      const Interval later = points->enclosed_from(Quantity::weight, points->rank(time), 64);
      profile.survival[i] = advice.points_weight().approximate() * later.approximate();
    }
    for (const auto& [weight, family] : advice.components()) {
      profile.survival[i] += (family->survival(time, 64, 32) * weight).approximate();
    }
  });
  return profile;
}

PhaseProfile phase_profile(const Advice& advice, const Geometric& schedule,
                           const PlanProblem& problem) {
  const Objective objective = problem.objective;
  const Growth& growth = schedule.growth();
  const Rational own = rational_near(schedule.phase(), 64);
  const Points* points = advice.discrete();
  // A ratio costs a step for each period that holds a row.
  const long periods = points != nullptr ? std::ssize(PhaseIndex(*points, growth).periods()) : 0;
  const std::vector<Rational> phases =
      drawn_phases(advice, growth, own, periods > 0 ? std::clamp(32768 / periods, 16L, 512L) : 32);
  PhaseProfile profile;
  profile.any_advice = any_advice_bound(growth).approximate();
  profile.chosen = {own.approximate(),
                    consistency(schedule, advice, objective).tighten(24).approximate()};
  profile.consistency = points != nullptr ? discrete_trace(*points, growth, objective, phases)
                                          : continuous_trace(advice, growth, phases);
  const auto is_own = [&](const PlotPoint& point) { return point.x == profile.chosen.x; };
  *std::ranges::find_if(profile.consistency, is_own) = profile.chosen;

  if (problem.is_tolerant()) {
    const Adversary adversary(advice, problem.tolerance.value_or(Radius()).of(advice),
                              drawing_accuracy(growth), growth);
    profile.worst_within = refined_trace(phases, growth, [&](const Rational& phase) {
      return adversary.bracket(phase).ratio.approximate();
    });
    profile.chosen = *std::ranges::find_if(profile.worst_within, is_own);
  }
  return profile;
}

}  // namespace

std::vector<Contract> contracts_around(const Schedule& schedule, const Advice& advice) {
  if (const auto& geometric = schedule.geometric()) {
    const std::vector<long> around = finishes_around(*geometric, advice);
    return schedule.contracts(geometric->finish(around.front()), geometric->finish(around.back()));
  }
  return schedule.contracts({}, schedule.finishes().back());
}

PlanProfile plan_profile(const Advice& advice, const Schedule& schedule,
                         const PlanProblem& problem) {
  const auto& geometric = schedule.geometric();
  const bool doubles = geometric && geometric->growth().doubles();
  return {advice_profile(advice, doubles ? *geometric : Geometric()),
          geometric ? phase_profile(advice, *geometric, problem) : PhaseProfile()};
}

}  // namespace consched
