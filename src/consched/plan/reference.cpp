#include "consched/plan/reference.hpp"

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
  return {sum(std::move(coefficients)), terms.front().exponent()};
}

std::set<Rational> phases_in(const Points& points) {
  std::set<Rational> phases;
  for (const Atom& atom : points.atoms()) {
    phases.insert(phase_of(atom.time));
  }
  return phases;
}

Rational aligned_consistency(const Rational& phase, const Points& points, Objective objective) {
  return plain_consistency(Schedule::finishing_at(phase), points, objective).coefficient();
}

/// What moving probability adds to the distance, to E[z] and to E[ℓ].
struct Move {
  Rational cost;
  Rational time;
  Rational profit;
  Rational gain(const Rational& ratio) const { return time - ratio * profit; }
};

/// The steps along one atom's concave envelope of gain against cost.
void append_envelope(const Rational& time, const Rational& finish, const Rational& share,
                     const Rational& ratio, std::vector<Move>& steps) {
  const Move drop{share * (time - finish), share * (finish - time), -share * finish / 4};
  const Move rise{share * (2 * finish - time), share * (2 * finish - time), 0};
  const bool drop_first = drop.gain(ratio) * rise.cost > rise.gain(ratio) * drop.cost;
  const Move& first = drop_first ? drop : rise;
  const Move& second = drop_first ? rise : drop;
  steps.push_back(first);
  if (second.cost > first.cost && second.gain(ratio) > first.gain(ratio)) {
    steps.push_back(
        {second.cost - first.cost, second.time - first.time, second.profit - first.profit});
  }
}

}  // namespace

Radical plain_expected_profit(const Schedule& schedule, const Points& points) {
  std::vector<Radical> terms;
  for (const Atom& atom : points.atoms()) {
    terms.push_back(schedule.profit(atom.time) * atom.weight);
  }
  return like_sum(terms) / points.total_weight();
}

Radical plain_consistency(const Schedule& schedule, const Points& points, Objective objective) {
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
  std::vector<Aligned> all;
  for (const Rational& phase : phases_in(points)) {
    all.push_back({phase, aligned_consistency(phase, points, objective)});
  }
  return *std::ranges::min_element(all, {}, &Aligned::consistency);
}

long plain_selection(const Points& points, long size) {
  std::vector<Radical> profits;
  profits.reserve(static_cast<std::size_t>(size));
  for (long index = 0; index < size; ++index) {
    profits.push_back(plain_expected_profit(Schedule::portfolio_member(index, size), points));
  }
  return std::ranges::max_element(profits) - profits.begin();
}

std::vector<FrontPoint> plain_front(const Points& points) {
  struct Both {
    Rational phase;
    Rational worst;
    Rational average;
  };
  std::vector<Both> all;
  for (const Rational& phase : phases_in(points)) {
    all.push_back({phase, aligned_consistency(phase, points, Objective::worst),
                   aligned_consistency(phase, points, Objective::average)});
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

Rational plain_worst_within(const Rational& phase, const Points& points, const Rational& radius) {
  const Schedule schedule = Schedule::finishing_at(phase);
  const Rational advised_profit = plain_expected_profit(schedule, points).coefficient();
  Rational ratio = points.mean() / advised_profit;
  while (radius.sign() > 0) {
    std::vector<Move> steps;
    for (const Atom& atom : points.atoms()) {
      append_envelope(atom.time, 2 * schedule.profit(atom.time).coefficient(),
                      atom.weight / points.total_weight(), ratio, steps);
    }
    std::ranges::stable_sort(steps, [&](const Move& a, const Move& b) {
      return a.gain(ratio) * b.cost > b.gain(ratio) * a.cost;
    });
    Move total{0, points.mean(), advised_profit};
    for (const Move& step : steps) {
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

}  // namespace consched
