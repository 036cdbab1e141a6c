#include "consched/advice/distance/emd.hpp"

#include <algorithm>
#include <deque>
#include <memory>
#include <utility>

#include "consched/advice/distance/survival_gap.hpp"

namespace consched {
namespace {

/// The integral of |D| over cells that are split until D keeps one sign on each, where the integral
/// is a difference of excesses, or until what is left open is negligible.
class GapIntegral {
 public:
  GapIntegral(const Advice& a, const Advice& b, Bits bits)
      : gap_(a, b, bits + 16),
        scale_((a.mean() + b.mean()).tighten(8).magnitude()),
        negligible_(scale_ - bits - 4),
        cells_left_(20000 + 4 * bits * (std::ssize(gap_.corners()) + 16)),
        total_(bits + 16) {
    const NodePointer pivot = node(ldexp(1, scale_));
    open_.push_back({node(0), pivot});
    open_.push_back({pivot, nullptr});
    for (; !open_.empty(); open_.pop_front()) {
      settle_or_split(open_.front());
    }
  }

  const Interval& value() const { return total_; }
  /// A budget ended the splitting, so more precision would not help.
  bool exhausted() const { return exhausted_; }

 private:
  using NodePointer = std::shared_ptr<const SurvivalGap::Node>;

  /// A null end stands for infinity.
  struct Cell {
    NodePointer start;
    NodePointer end;
  };

  NodePointer node(const Rational& time) const {
    return std::make_shared<SurvivalGap::Node>(gap_.node(time));
  }

  std::optional<Rational> middle_corner(const Cell& cell) const {
    const std::vector<Rational>& corners = gap_.corners();
    const auto first = std::ranges::upper_bound(corners, cell.start->time);
    const auto last = cell.end ? std::ranges::lower_bound(corners, cell.end->time) : corners.end();
    return first < last ? std::optional(first[(last - first) / 2]) : std::nullopt;
  }

  /// Far from the scale, steps double in the exponent.
  Rational middle(const Cell& cell) const {
    const Rational& start = cell.start->time;
    if (!cell.end) {
      return ldexp(start, std::max(octave(start) - scale_, 2L));
    }
    const Rational& end = cell.end->time;
    if (start.sign() == 0) {
      return ldexp(end, -std::max(scale_ - octave(end), 2L));
    }
    const long octaves = octave(end / start);
    return octaves >= 2 ? ldexp(start, octaves / 2) : (start + end) / 2;
  }

  /// Encloses the integral of |D| over the cell. It is at least the size of the integral of D.
  Interval enclosed(const Cell& cell, bool smooth) {
    const SurvivalGap::Node& a = *cell.start;
    if (!gap_.power_tails().empty() && a.time >= gap_.corners().back() &&
        (a.light_excess.magnitude() <= negligible_ || a.light_excess.contains(0))) {
      settled_ = true;
      const auto end = cell.end ? std::optional(cell.end->time) : std::nullopt;
      return power_tails_area(gap_.power_tails(), a.time, end, negligible_) +
             hull(-a.light_excess, a.light_excess);
    }
    const auto side = [&](std::size_t i) {
      return cell.end ? a.excess[i] - cell.end->excess[i] : a.excess[i];
    };
    const Interval least = abs(side(0) - side(1));
    Interval most = side(0) + side(1);
    // What the wrong sign can add is twice the area on that side of 0.
    const auto limit_by = [&](const Interval& range) {
      const Interval overlap = max(min(range.upper_end(), -range.lower_end()), Interval());
      most = min(most, least + ldexp(overlap * (cell.end->time - a.time), 1));
    };
    if (cell.end) {
      const SurvivalGap::Node& b = *cell.end;
      limit_by(hull(b.just_before[0] - a.just_after[1], a.just_after[0] - b.just_before[1]));
      // A wide frontier means that the two sides nearly cancel, which the bound above cannot see.
      if (smooth && open_.size() > crowded_ && !is_settled(least, most) && a.time.sign() > 0 &&
          b.time <= 2 * a.time && expansions_left_-- > 0) {
        limit_by(gap_.taylor_range(a, b.time));
      }
    }
    settled_ = is_settled(least, most);
    return hull(least.lower_end(), most.upper_end());
  }

  bool is_settled(const Interval& least, const Interval& most) const {
    const Interval doubt = max(most.upper_end() - least.upper_end(), Interval());
    return doubt.magnitude() <= std::max(negligible_, least.width_magnitude() + 2);
  }

  void settle_or_split(const Cell& cell) {
    constexpr long farthest_octave = 1L << 18;
    const std::optional<Rational> corner = middle_corner(cell);
    const Interval value = enclosed(cell, !corner);
    const bool too_far = !cell.end && octave(cell.start->time) > farthest_octave;
    if (settled_ || too_far || cells_left_ <= 0 || expansions_left_ <= 0) {
      exhausted_ = exhausted_ || !settled_;
      total_ += value;
      return;
    }
    --cells_left_;
    const NodePointer split = node(corner ? *corner : middle(cell));
    open_.push_back({cell.start, split});
    open_.push_back({split, cell.end});
  }

  SurvivalGap gap_;
  long scale_;
  long negligible_;
  long cells_left_;
  long expansions_left_ = 8000;
  std::size_t crowded_ = 8 + 4 * gap_.corners().size();
  std::deque<Cell> open_;
  Interval total_;
  bool settled_ = false;
  bool exhausted_ = false;
};

}  // namespace

Real emd(const Advice& a, const Advice& b) {
  if (a.discrete() != nullptr && b.discrete() != nullptr) {
    return discrete_emd(*a.discrete(), *b.discrete());
  }
  if (a.text() == b.text()) {
    return 0;
  }
  // Equal distributions written differently never get a tight enclosure; 0 within 2^-200 must do.
  const auto last = std::make_shared<std::optional<std::pair<Bits, Interval>>>();
  return Real::from_recipe([a, b, last](Bits bits) {
    if (const auto& known = *last; known && bits >= known->first) {
      return known->second;
    }
    const GapIntegral integral(a, b, bits);
    const Interval value = max(integral.value(), Interval());
    if (integral.exhausted() || (bits >= 200 && value.is_bounded() && value.contains(0))) {
      last->emplace(bits, value);
    }
    return value;
  });
}

}  // namespace consched
