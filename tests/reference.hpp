// Plain definitions that only the tests need. Like those of claims/reference.hpp, they are slow and
// share no shortcut with the planner.
#pragma once

#include <algorithm>
#include <functional>
#include <set>

#include "consched/claims/reference.hpp"

namespace consched {

/// What moving probability adds to the distance, to E[z] and to E[ℓ].
struct PlainMove {
  Rational cost;
  Rational time;
  Rational profit;
  Rational gain(const Rational& ratio) const { return time - ratio * profit; }
};

/// The finishes on either side of a time, the profit just before the first, and that from it on.
struct PlainStair {
  Rational finish;
  Rational next;
  Rational before;
  Rational profit;
};

/// The steps along one atom's concave envelope of gain against cost.
inline void append_envelope(const Rational& time, const PlainStair& stair, const Rational& share,
                            const Rational& ratio, std::vector<PlainMove>& steps) {
  const PlainMove drop{share * (time - stair.finish), share * (stair.finish - time),
                       share * (stair.before - stair.profit)};
  const PlainMove rise{share * (stair.next - time), share * (stair.next - time), 0};
  const bool drop_first = drop.gain(ratio) * rise.cost > rise.gain(ratio) * drop.cost;
  const PlainMove& first = drop_first ? drop : rise;
  const PlainMove& second = drop_first ? rise : drop;
  steps.push_back(first);
  if (second.cost > first.cost && second.gain(ratio) > first.gain(ratio)) {
    steps.push_back(
        {second.cost - first.cost, second.time - first.time, second.profit - first.profit});
  }
}

/// The index that SEL_n takes, from all n schedules.
inline long plain_selection(const Points& points, long size) {
  std::vector<Radical> profits;
  profits.reserve(static_cast<std::size_t>(size));
  for (long index = 0; index < size; ++index) {
    profits.push_back(plain_expected_profit(Geometric::portfolio_member(index, size), points));
  }
  return std::ranges::max_element(profits) - profits.begin();
}

/// Compares every pair of aligned schedules.
inline std::vector<FrontPoint> plain_front(const Points& points) {
  struct Both {
    Rational phase;
    Rational worst;
    Rational average;
  };
  std::vector<Both> all;
  std::set<Rational> phases;
  for (const Atom& atom : points.atoms()) {
    phases.insert(phase_of(atom.time));
  }
  all.reserve(phases.size());
  for (const Rational& phase : phases) {
    all.push_back(
        {phase,
         plain_consistency(Geometric::finishing_at(phase), points, Objective::worst).coefficient(),
         plain_consistency(Geometric::finishing_at(phase), points, Objective::average)
             .coefficient()});
  }
  std::vector<FrontPoint> front;
  for (const Both& point : all) {
    if (std::ranges::none_of(all, [&](const Both& other) {
          return other.worst <= point.worst && other.average <= point.average &&
                 (other.worst < point.worst || other.average < point.average ||
                  other.phase < point.phase);
        })) {
      front.push_back({point.phase, point.worst, point.average});
    }
  }
  std::ranges::sort(front, {}, &FrontPoint::worst);
  return front;
}

/// The supremum of E[z]/E[ℓ] within an EMD radius, by Dinkelbach's iteration over a fractional
/// knapsack of each atom's moves.
inline Rational knapsack_worst_within(const Points& points, const Rational& radius,
                                      const std::function<PlainStair(const Rational&)>& stair_at) {
  Rational advised_profit;
  for (const Atom& atom : points.atoms()) {
    advised_profit += stair_at(atom.time).profit * atom.weight / points.total_weight();
  }
  Rational ratio = points.mean() / advised_profit;
  while (radius.sign() > 0) {
    std::vector<PlainMove> steps;
    for (const Atom& atom : points.atoms()) {
      append_envelope(atom.time, stair_at(atom.time), atom.weight / points.total_weight(), ratio,
                      steps);
    }
    std::ranges::stable_sort(steps, [&](const PlainMove& a, const PlainMove& b) {
      return a.gain(ratio) * b.cost > b.gain(ratio) * a.cost;
    });
    PlainMove total{0, points.mean(), advised_profit};
    for (const PlainMove& step : steps) {
      const Rational left = radius - total.cost;
      const Rational part = step.cost <= left ? Rational(1) : left / step.cost;
      total = {total.cost + part * step.cost, total.time + part * step.time,
               total.profit + part * step.profit};
    }
    if (total.gain(ratio).sign() <= 0) {
      break;
    }
    ratio = total.time / total.profit;
  }
  return ratio;
}

/// The same for doubling.
inline Rational plain_worst_within(const Rational& phase, const Points& points,
                                   const Rational& radius) {
  const Geometric schedule = Geometric::finishing_at(phase);
  return knapsack_worst_within(points, radius, [&](const Rational& time) {
    const Rational profit = schedule.profit(time).coefficient();
    return PlainStair{2 * profit, 4 * profit, profit / 2, profit};
  });
}

}  // namespace consched
