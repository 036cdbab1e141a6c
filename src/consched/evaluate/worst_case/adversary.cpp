#include "consched/evaluate/worst_case/adversary.hpp"

#include <algorithm>
#include <utility>

#include "consched/evaluate/phases/phase_range.hpp"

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

/// A move never pays beyond c(1 + b)/2. This is past that for every phase c up to the last, and 1
/// plus a power of two, so that halving stays on a binary grid.
Rational furthest_reach(const Rational& last_phase) {
  Rational span = last_phase - 1;
  while (2 * (1 + span) < last_phase * (1 + last_phase)) {
    span *= 2;
  }
  return 1 + span;
}

}  // namespace

Adversary::Adversary(const Advice& advice, const Real& radius, Bits accuracy, const Growth& growth)
    : accuracy_(accuracy),
      bits_(adversary_bits(advice, radius, accuracy) + 2 * std::max(span_octave(growth), 0L)),
      curve_(advice, growth, bits_ + 40),
      mean_(advice.mean().tighten(bits_)),
      radius_(radius.tighten(bits_)),
      kappa_(finish_per_gain(growth, mean_.bits())),
      robustness_(growth.robustness().enclose(mean_.bits())),
      last_phase_(1 + ldexp(1, span_octave(growth))),
      furthest_(furthest_reach(last_phase_)) {
  for (const Advice::Component& component : advice.components()) {
    families_.emplace_back(component.family, bits_, growth);
  }
}

const CurvePoint& Adversary::node(const Rational& phase) const {
  return nodes_(phase, [&]() -> CurvePoint {
    // Only a base of 2 folds the grid onto itself, so that its nodes can be shared.
    if (curve_.growth().doubles() && phase > 2) {
      const CurvePoint& half = node(phase / 2);
      return {ldexp(half.height, -1), mean_ / kappa_ + half.area};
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
  if (curve_.growth().doubles() && to > 2) {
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
  return {far.height, kappa_ * (far.area - node(phase).area - far.height * (reach - phase))};
}

Interval Adversary::ratio_after(const Rational& phase, const Move& move) const {
  return (mean_ + radius_ - ldexp(move.cost, 1)) / (move.height * phase);
}

// The cost is convex in y, so it lies above its tangent at y = h(reach). With s = reach/c − 1 and
// ΔH the area between the two phases, that leaves a ratio of at most max(2κs, κs(E[z] − η)/(κΔH −
// η)).
Interval Adversary::ceiling(const Rational& phase, const Rational& reach) const {
  const Interval s = kappa_ * (reach / phase - 1);
  const Interval room = kappa_ * (node(reach).area - node(phase).area) - radius_;
  if (less(Interval(), room) != Truth::yes) {
    return robustness_;
  }
  return max(ldexp(s, 1), s * (mean_ - radius_) / room).upper_end();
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
  // The bisection runs on one grid for all phases, to share nodes.
  Rational near = 1;
  Rational far = furthest_;
  Move cheap{node(phase).height, Interval(mean_.bits())};
  Move dear = move_to(phase, far);
  Interval most = robustness_;
  Bracket result;
  for (long step = 0;; ++step) {
    const Rational middle = (near + far) / 2;
    if (middle <= phase) {
      near = middle;
    } else {
      Move move = move_to(phase, middle);
      most = min(most, ceiling(phase, middle));
      const Interval break_even = kappa_ * (2 * (middle / phase - 1));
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
    result.uncapped = max(with_cheap, with_further);
    result.ratio = hull(min(result.uncapped, robustness_), most);
    if (step >= steps || result.ratio.is_tight(accuracy_)) {
      result.move =
          less(with_cheap, with_further) == Truth::yes ? std::move(further) : std::move(cheap);
      result.near = std::max(near, phase);
      result.far = far;
      return result;
    }
  }
}

// The ratio times the phase never falls.
Interval Adversary::ratio_at(const Radical& phase, Bits bits) const {
  if (const auto exact = phase.rational()) {
    return bracket(*exact).ratio;
  }
  const Interval c =
      intersect(phase.enclose(bits), hull(Interval(1, 8), Interval(last_phase_, 64)));
  const Interval least = bracket(c.lower()).ratio * c.lower_end() / c;
  const Interval most = bracket(c.upper()).ratio * c.upper_end() / c;
  return min(hull(least, most), robustness_);
}

// Between the two phases, interpolate the two moves. The cost is κ(G(y) − H(c) + c·y) with G and −H
// convex, and c·y leaves its chord by at most X/4, where X = |Δy|·Δc. If the cost may then pass the
// radius, only a share of the move is made. A ratio of linear functions is least at an end.
Interval Adversary::floor_between(const Rational& start, const Move& first, const Rational& end,
                                  const Move& second) const {
  const Interval off_chord = ldexp(abs(first.height - second.height) * (end - start), -2);
  const Interval bend = (kappa_ * off_chord).upper_end();
  const Interval dearest = max(max(first.cost, second.cost) + bend, radius_).upper_end();
  const Interval unmoved = 1 - radius_ / dearest;
  const Interval drop = max(node(start).height - min(first.height, second.height), Interval());
  const Interval extra_profit = off_chord.upper_end() + unmoved * drop * end;
  const auto at = [&](const Rational& phase, const Move& move) {
    return (mean_ + radius_ - ldexp(move.cost + bend, 1)) / (move.height * phase + extra_profit);
  };
  return min(min(at(start, first), at(end, second)), robustness_);
}

// Let no profit at a phase that the move reaches grow by more than a factor g when that phase is
// scaled as from start to a c in the cell. The same move from c then costs at most g times as much,
// and leaves at most g times the profit. No profit is below the mean over r.
Interval Adversary::floor_after(const Rational& start, const Bracket& first,
                                const Rational& end) const {
  const Interval rise =
      steepest_rise(start, std::min(first.far * end / start, last_phase_ * last_phase_));
  const Interval growth = (rise * robustness_ * (end / start - 1) / mean_ + 1).upper_end();
  const Interval cost = (first.move.cost * growth).upper_end();
  const Interval share = (radius_ / max(cost, radius_)).lower_end();
  const Move made{(first.move.height * share + node(start).height * (1 - share)) * growth,
                  cost * share};
  return min(ratio_after(start, made), robustness_);
}

}  // namespace consched
