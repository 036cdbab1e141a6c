#include "consched/evaluate/worst_case/adversary.hpp"

#include <algorithm>
#include <utility>

namespace consched {
namespace {

/// Costs are differences of areas the size of the mean, and must be known to a share of the radius.
/// Without atoms, a radius far below the accuracy changes nothing that can be seen.
Bits adversary_bits(const Advice& advice, const Real& radius, Bits accuracy) {
  const long smallness =
      std::max(advice.mean().tighten(8).magnitude() - radius.tighten(8).magnitude() + 1, 0L);
  const bool atoms = advice.points() != nullptr ||
                     std::ranges::any_of(advice.components(), [](const auto& component) {
                       return component.family->about().uncapped != nullptr;
                     });
  return accuracy + 8 + (atoms ? smallness : std::min(smallness, accuracy));
}

}  // namespace

Adversary::Adversary(const Advice& advice, const Real& radius, Bits accuracy)
    : accuracy_(accuracy),
      bits_(adversary_bits(advice, radius, accuracy)),
      curve_(advice, bits_ + 40),
      mean_(advice.mean().tighten(bits_)),
      radius_(radius.tighten(bits_)) {
  for (const Advice::Component& component : advice.components()) {
    families_.emplace_back(component.family, bits_);
  }
}

const CurvePoint& Adversary::node(const Rational& phase) const {
  return nodes_(phase, [&]() -> CurvePoint {
    if (phase > 2) {
      const CurvePoint& half = node(phase / 2);
      return {ldexp(half.height, -1), ldexp(mean_, -2) + half.area};
    }
    CurvePoint total{curve_.points_profit(phase).with_bits(bits_ + 40) / phase,
                     curve_.points_area(phase)};
    for (std::size_t i = 0; i < families_.size(); ++i) {
      const Interval weight = curve_.advice().components()[i].weight.enclose(bits_ + 40);
      const CurvePoint part = families_[i].at(phase);
      total.height += part.height * weight;
      total.area += part.area * weight;
    }
    return total;
  });
}

Interval Adversary::steepest_rise(const Rational& from, const Rational& to) const {
  if (to > 2) {
    const Interval wrapped = steepest_rise(std::max(from / 2, Rational(1)), to / 2);
    return from < 2 ? max(steepest_rise(from, 2), wrapped) : wrapped;
  }
  // The points' profit is proportional to the phase, but for its falls.
  Interval total = curve_.points_profit(from) * (to / from);
  for (std::size_t i = 0; i < families_.size(); ++i) {
    total += families_[i].steepest_rise(from, to) * curve_.advice().components()[i].weight;
  }
  return total;
}

Adversary::Move Adversary::move_to(const Rational& phase, const Rational& reach) const {
  const CurvePoint& far = node(reach);
  return {far.height, ldexp(far.area - node(phase).area - far.height * (reach - phase), 2)};
}

Interval Adversary::ratio_after(const Rational& phase, const Move& move) const {
  return (mean_ + radius_ - ldexp(move.cost, 1)) / (move.height * phase);
}

// The cost is convex in y, so it lies above its tangent at y = h(reach). With s = reach/c − 1 and
// ΔH the area between the two phases, that leaves a ratio of at most max(8s, 4s(E[z] − η)/(4ΔH −
// η)).
Interval Adversary::ceiling(const Rational& phase, const Rational& reach) const {
  const Interval s(reach / phase - 1, mean_.bits());
  const Interval room = ldexp(node(reach).area - node(phase).area, 2) - radius_;
  if (less(Interval(), room) != Truth::yes) {
    return {4, 8};
  }
  return max(ldexp(s, 3), ldexp(s, 2) * (mean_ - radius_) / room).upper_end();
}

/// As much of the dearer move as the radius pays for.
Adversary::Move Adversary::mixed(const Move& cheap, const Move& dear) const {
  if (at_most(dear.cost, radius_) == Truth::yes) {
    return dear;
  }
  const Interval spent = cheap.cost.upper_end();
  const Interval share =
      max((radius_.lower_end() - spent) / (dear.cost.upper_end() - spent), Interval()).lower_end();
  const Interval rest = 1 - share;
  return {cheap.height * rest + dear.height * share, cheap.cost * rest + dear.cost * share};
}

Adversary::Bracket Adversary::bracket(const Rational& phase, long steps) const {
  const Interval four(4, 8);
  // A move never pays beyond 3c/2. The bisection runs on one grid for all phases, to share nodes.
  Rational near = 1;
  Rational far = 3;
  Move cheap{node(phase).height, Interval(mean_.bits())};
  Move dear = move_to(phase, far);
  Interval most = four;
  Bracket result;
  for (long step = 0;; ++step) {
    const Rational middle = (near + far) / 2;
    if (middle <= phase) {
      near = middle;
    } else {
      Move move = move_to(phase, middle);
      most = min(most, ceiling(phase, middle));
      const Interval break_even(8 * (middle / phase - 1), mean_.bits());
      const bool pays = at_most(move.cost, radius_) == Truth::yes &&
                        less(break_even, ratio_after(phase, move)) == Truth::yes;
      (pays ? near : far) = middle;
      (pays ? cheap : dear) = std::move(move);
    }
    if (step % 2 == 0 && step < steps) {
      continue;
    }
    Move further = mixed(cheap, dear);
    const Interval with_cheap = ratio_after(phase, cheap).lower_end();
    const Interval with_further = ratio_after(phase, further).lower_end();
    result.ratio = hull(min(max(with_cheap, with_further), four), most);
    if (step >= steps || result.ratio.is_tight(accuracy_)) {
      result.move =
          less(with_cheap, with_further) == Truth::yes ? std::move(further) : std::move(cheap);
      result.near = std::max(near, phase);
      result.far = far;
      return result;
    }
  }
}

// Between the two phases, interpolate the two moves. The cost is 4(G(y) − H(c) + c·y) with G and −H
// convex, and c·y leaves its chord by at most X/4, where X = |Δy|·Δc. If the cost may then pass the
// radius, only a share of the move is made. A ratio of linear functions is least at an end.
Interval Adversary::floor_between(const Rational& start, const Move& first, const Rational& end,
                                  const Move& second) const {
  const Interval bend = (abs(first.height - second.height) * (end - start)).upper_end();
  const Interval dearest = max(max(first.cost, second.cost) + bend, radius_).upper_end();
  const Interval unmoved = 1 - radius_ / dearest;
  const Interval drop = max(node(start).height - min(first.height, second.height), Interval());
  const Interval extra_profit = ldexp(bend, -2) + unmoved * drop * end;
  const auto at = [&](const Rational& phase, const Move& move) {
    return (mean_ + radius_ - ldexp(move.cost + bend, 1)) / (move.height * phase + extra_profit);
  };
  return min(min(at(start, first), at(end, second)), Interval(4, 8));
}

// Let no profit at a phase that the move reaches grow by more than a factor κ when that phase is
// scaled as from start to a c in the cell. The same move from c then costs at most κ times as much,
// and leaves at most κ times the profit. No profit is below a quarter of the mean.
Interval Adversary::floor_after(const Rational& start, const Bracket& first,
                                const Rational& end) const {
  const Interval rise = steepest_rise(start, std::min(first.far * end / start, Rational(4)));
  const Interval growth = (ldexp(rise, 2) * (end / start - 1) / mean_ + 1).upper_end();
  const Interval cost = (first.move.cost * growth).upper_end();
  const Interval share = (radius_ / max(cost, radius_)).lower_end();
  const Move made{(first.move.height * share + node(start).height * (1 - share)) * growth,
                  cost * share};
  return min(ratio_after(start, made), Interval(4, 8));
}

}  // namespace consched
