#include "consched/advice/distance/emd.hpp"

#include <algorithm>
#include <deque>
#include <memory>
#include <utility>

#include "consched/advice/distance/survival_gap.hpp"

namespace consched {
namespace {

/// The integral of |D| over cells that are split until D keeps one sign on each, or until what is
/// left open is negligible. Over a run of cells with one sign it is a difference of two excesses.
class GapIntegral {
 public:
  GapIntegral(const Advice& a, const Advice& b, Bits bits)
      : gap_(a, b, bits + 36),
        bits_(bits + 36),
        scale_((a.mean() + b.mean()).tighten(8).magnitude()),
        negligible_(scale_ - bits - 20),
        total_(bits_) {
    const std::vector<Rational>& corners = gap_.corners();
    for (std::size_t i = 0; i < corners.size(); ++i) {
      gap_.enter(corners[i]);
      const bool last = i + 1 == corners.size();
      powers_ = last ? gap_.power_tails() : PowerTails();
      add({node(corners[i]), last ? nullptr : node(corners[i + 1])});
      if (!last) {
        turn(corners[i + 1], 0);
      }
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
    /// The last split did little for it.
    bool stalled = false;
  };

  /// The integral of |D| over a cell is that of sign·D, and `rest` more.
  struct Verdict {
    int sign;
    Interval rest;
    bool settled;
  };

  NodePointer node(const Rational& time) const {
    return std::make_shared<SurvivalGap::Node>(gap_.node(time));
  }

  Interval signed_excess(const Rational& time) const {
    const auto sides = gap_.excess(time);
    return sides[0] - sides[1];
  }

  /// Ends the current run at this time, and starts one with this sign.
  void turn(const Rational& time, int sign) {
    if (sign != sign_) {
      total_ += signed_excess(time) * Rational(sign - sign_);
      sign_ = sign;
    }
  }

  /// Cells must come in order.
  void record(const Cell& cell, const Verdict& verdict) {
    turn(cell.start->time, verdict.sign);
    total_ += verdict.rest;
    exhausted_ = exhausted_ || !verdict.settled;
  }

  Verdict from_range(const Cell& cell, const Interval& range) const {
    const Interval above = range.upper_end();
    const Interval below = -range.lower_end();
    const int sign = less(above, below) == Truth::yes ? -1 : 1;
    // What the wrong sign can add is twice the area on that side of 0.
    const Interval overlap = max(min(above, below), Interval());
    const Interval doubt = ldexp(overlap * (cell.end->time - cell.start->time), 1);
    // Splitting cannot get below the rounding at both ends.
    const long noise =
        std::min((cell.start->just_after[0] + cell.start->just_after[1]).width_magnitude(),
                 (cell.end->just_before[0] + cell.end->just_before[1]).width_magnitude());
    return {sign, hull(Interval(), doubt),
            doubt.magnitude() <= negligible_ || overlap.magnitude() <= noise + 3};
  }

  /// Each side falls, so it lies between its values at the ends.
  static Interval monotone_range(const Cell& cell) {
    const SurvivalGap::Node& a = *cell.start;
    const SurvivalGap::Node& b = *cell.end;
    return hull(b.just_before[0] - a.just_after[1], a.just_after[0] - b.just_before[1]);
  }

  /// For a cell without atoms.
  Verdict judged(const Cell& cell, bool crowded) {
    const Rational& start = cell.start->time;
    if (!powers_.empty() && start.sign() > 0) {
      if (const Interval off = gap_.area_off_powers(start);
          off.magnitude() <= negligible_ || (off.is_bounded() && off.contains(0))) {
        const auto end = cell.end ? std::optional(cell.end->time) : std::nullopt;
        return {0, power_tails_area(powers_, start, end, negligible_) + hull(-off, off), true};
      }
    }
    if (!cell.end) {
      const auto sides = gap_.excess(start);
      const Interval least = abs(sides[0] - sides[1]);
      const Interval doubt = ldexp(min(sides[0], sides[1]), 1);
      return {0, least + hull(Interval(), doubt),
              doubt.magnitude() <= std::max(negligible_, least.width_magnitude() + 2)};
    }
    const Interval range = monotone_range(cell);
    Verdict verdict = from_range(cell, range);
    if (!verdict.settled && crowded && cell.end->time <= 2 * start && gap_.may_cancel()) {
      --expansions_left_;
      return from_range(cell, intersect(range, gap_.taylor_range(*cell.start, *cell.end)));
    }
    return verdict;
  }

  /// Where D would cross 0 if it were straight, or a little past that if it is near an end: the
  /// crossing is then in the small part, and the parts shrink quadratically.
  std::optional<Rational> crossing(const Cell& cell) const {
    const Interval first = cell.start->just_after[0] - cell.start->just_after[1];
    const Interval last = cell.end->just_before[0] - cell.end->just_before[1];
    if (cell.stalled || less(first * last, Interval()) != Truth::yes) {
      return std::nullopt;
    }
    Interval share = first / (first - last);
    if (share.magnitude() <= -3) {
      share = ldexp(share, 1);
    } else if ((1 - share).magnitude() <= -3) {
      share = ldexp(share, 1) - 1;
    }
    Rational time = (share * (cell.end->time - cell.start->time) + cell.start->time).lower();
    return time > cell.start->time && time < cell.end->time ? std::optional(time) : std::nullopt;
  }

  /// Far from the scale, steps double in the exponent.
  Rational middle(const Cell& cell) const {
    const Rational& start = cell.start->time;
    if (!cell.end) {
      return start.sign() == 0 ? ldexp(1, scale_)
                               : ldexp(start, std::max(octave(start) - scale_, 2L));
    }
    const Rational& end = cell.end->time;
    if (start.sign() == 0) {
      return ldexp(end, -std::max(scale_ - octave(end), 2L));
    }
    const long octaves = octave(end / start);
    return octaves >= 2 ? ldexp(start, octaves / 2) : crossing(cell).value_or((start + end) / 2);
  }

  /// Splits a cell without atoms level by level, so that a budget leaves all of it equally fine.
  void add_smooth(const Cell& whole) {
    constexpr long farthest_octave = 1L << 18;
    // Each such cell may spend half of what is left, and some more.
    const long least_cells = cells_left_ / 2 - 8 * bits_;
    const long least_expansions = expansions_left_ / 2 - 100;
    std::vector<std::pair<Cell, Verdict>> done;
    for (std::deque<Cell> open{whole}; !open.empty(); open.pop_front()) {
      const Cell& cell = open.front();
      const bool spent = cells_left_ <= least_cells || expansions_left_ <= least_expansions;
      // A wide frontier means that the two sides nearly cancel, which their ends cannot show.
      Verdict verdict = judged(cell, open.size() > 8);
      if (verdict.settled || spent ||
          (!cell.end && octave(cell.start->time + 1) > farthest_octave)) {
        done.emplace_back(cell, std::move(verdict));
        continue;
      }
      --cells_left_;
      const NodePointer split = node(middle(cell));
      const Rational left = split->time - cell.start->time;
      const Rational right = cell.end ? cell.end->time - split->time : left;
      open.push_back({cell.start, split, left > 8 * right});
      open.push_back({split, cell.end, right > 8 * left});
    }
    cells_left_ = std::max(cells_left_, 0L);
    expansions_left_ = std::max(expansions_left_, 0L);
    std::ranges::sort(done, {},
                      [](const auto& one) -> const Rational& { return one.first.start->time; });
    for (const auto& [cell, verdict] : done) {
      record(cell, verdict);
    }
  }

  /// Splits at atoms only where the sign is open, so most of a large sample is never looked at.
  void add(const Cell& cell) {
    if (cell.end) {
      if (const Verdict verdict = from_range(cell, monotone_range(cell)); verdict.settled) {
        record(cell, verdict);
        return;
      }
      if (const auto atom = gap_.atom_between(*cell.start, *cell.end)) {
        const NodePointer split = node(*atom);
        add({cell.start, split});
        add({split, cell.end});
        return;
      }
    }
    add_smooth(cell);
  }

  SurvivalGap gap_;
  Bits bits_;
  long scale_;
  long negligible_;
  long cells_left_ = 40000 + 128 * bits_;
  long expansions_left_ = 16000;
  PowerTails powers_;
  Interval total_;
  /// That of the current run.
  int sign_ = 0;
  bool exhausted_ = false;
};

}  // namespace

Real emd(const Advice& a, const Advice& b) {
  if (a.discrete() != nullptr && b.discrete() != nullptr) {
    return points_emd(*a.discrete(), *b.discrete());
  }
  if (a.components().size() == b.components().size() && a.text() == b.text()) {
    return 0;
  }
  // Equal distributions written differently never get a tight enclosure; 0 within 2^-200 must do.
  const auto last = std::make_shared<std::optional<std::pair<Bits, Interval>>>();
  return Real::from_recipe([a, b, last](Bits bits) {
    if (const auto& known = *last; known && bits >= known->first) {
      return known->second;
    }
    const GapIntegral integral(a, b, bits);
    const Interval value =
        max(integral.value(), abs((a.mean() - b.mean()).enclose(bits + 36)).lower_end());
    if (integral.exhausted() || (bits >= 200 && value.is_bounded() && value.contains(0))) {
      last->emplace(bits, value);
    }
    return value;
  });
}

}  // namespace consched
