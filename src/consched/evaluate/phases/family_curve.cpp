#include "consched/evaluate/phases/family_curve.hpp"

#include <algorithm>

#include "consched/evaluate/family_profit.hpp"
#include "consched/evaluate/phases/phase_range.hpp"

namespace consched {
namespace {

/// Pieces are 2^-level wide.
constexpr long widest_level = 4;
constexpr long narrowest_level = 24;
constexpr long level_step = 2;

Rational piece_start(const Rational& u, long level) {
  return ldexp(floor(ldexp(u, level)), -level);
}

}  // namespace

FamilyCurve::Areas::Areas(const Family& family, Bits precision, Growth of)
    : growth(std::move(of)), bits(precision) {
  const Interval one(1, bits);
  const ProfitSum window = profit_sum(family, Radical(1), bits, growth);
  first = window.first;
  last = window.last;
  sum_at_one = excess_sum(family, one);
  const Radical start = growth.times(Radical(1), first);
  const Interval earlier = start.enclose(bits) / (growth.base().enclose(bits + 16) - 1);
  const long accuracy = bits + octave(start) - family.mean_octave();
  early = hull(family.survival(start, bits, accuracy), one) * earlier;
  if (!family.about().power_tail) {
    late = hull(late, family.excess(growth.times(one, last + 1)));
  }
}

Interval FamilyCurve::Areas::excess_sum(const Family& family, const Interval& u) const {
  const Interval end = growth.times(u, last);
  Interval total = family.excess(end);
  if (family.about().power_tail) {
    total = total * power_tail_factor(family, end, growth);
  }
  for (long index = first; index < last; ++index) {
    total += family.excess(growth.times(u, index));
  }
  return total;
}

FamilyCurve::Areas FamilyCurve::accurate_areas(const Family& family, Bits accuracy,
                                               const Growth& growth) {
  const long span = span_octave(growth);
  for (Bits bits = accuracy + 16 + std::abs(span);; bits *= 2) {
    Areas areas(family, bits, growth);
    if (bits >= Precision().cap ||
        (areas.sum_at_one + ldexp(areas.early, span) + areas.late).width_magnitude() <=
            family.mean_octave() - accuracy) {
      return areas;
    }
  }
}

FamilyCurve::FamilyCurve(const FamilyPointer& family, Bits accuracy, Growth growth)
    : family_(family),
      accuracy_(accuracy),
      growth_(std::move(growth)),
      areas_(accurate_areas(*family, accuracy, growth_)),
      expansion_({{1, family}}, accuracy + 12, static_cast<std::size_t>(accuracy / 4 + 2),
                 growth_) {
  for (const Rational& end : {family->about().earliest, family->about().latest.value_or(0)}) {
    if (end.sign() > 0) {
      corners_.push_back(growth_.phase_of(end));
    }
  }
}

/// No polynomial fits such a piece.
bool FamilyCurve::holds_corner(const Rational& start, long level) const {
  return std::ranges::any_of(corners_, [&](const Radical& corner) {
    return growth_.phase_of(corner / start) < Radical(1 + ldexp(1, -level) / start);
  });
}

const CurvePoint& FamilyCurve::summed(const Rational& u) const {
  return summed_(u, [&] {
    const long whole = growth_.period(u);
    const Radical folded = growth_.times(u, -whole);
    const Interval c = folded.enclose(areas_.bits);
    const Interval area = areas_.sum_at_one - areas_.excess_sum(*family_, c) +
                          areas_.early * (c - 1) + areas_.late +
                          family_->about().mean.enclose(areas_.bits) * whole;
    return CurvePoint{tight_profit(*family_, folded, accuracy_, growth_) / u,
                      area / finish_per_gain(growth_, areas_.bits)};
  });
}

const FamilyCurve::Piece& FamilyCurve::piece(const Rational& start, long level) const {
  return pieces_({level, start}, [&] {
    const Rational end = start + ldexp(1, -level);
    Series profit = expansion_(start, end, summed(start).height);
    const Series rise = profit.derivative();
    // The expansion exceeds the profit most at the end, where a direct value measures that.
    const Interval slack = profit(expansion_.position(start, end)) - summed(end).height * end;
    profit[0] = profit[0] - hull(Interval(), slack);
    // The least profit is the mean over r.
    const long unit = family_->mean_octave() + 2 - octave(growth_.robustness());
    return Piece{profit, profit.integral(summed(start).area), rise,
                 slack.magnitude() <= unit - accuracy_};
  });
}

CurvePoint FamilyCurve::at(const Rational& u) const {
  // A piece costs several direct values, so it pays only where a bisection goes on inside it.
  const Rational grid = u.denominator();
  const long finest = phase_of(grid) == 1 ? std::min(octave(grid) - 3, narrowest_level) : 0;
  for (long level = widest_level; level <= finest; level += level_step) {
    const Rational start = piece_start(u, level);
    if (holds_corner(start, level)) {
      continue;
    }
    if (const Piece& around = piece(start, level); around.accurate) {
      const Interval x = expansion_.position(start, u);
      return {around.profit(x) / u, around.area(x)};
    }
  }
  return summed(u);
}

Interval FamilyCurve::steepest_rise(const Rational& from, const Rational& to) const {
  return steepest_rise(from, to, widest_level);
}

Interval FamilyCurve::steepest_rise(const Rational& from, const Rational& to, long level) const {
  const Rational width = ldexp(1, -level);
  Interval most;
  for (Rational start = piece_start(from, level); start < to; start += width) {
    const Rational low = std::max(start, from);
    const Rational high = std::min(start + width, to);
    const bool finer = width > to - from && level < narrowest_level &&
                       (holds_corner(start, level) || !piece(start, level).accurate);
    most = max(most, finer ? steepest_rise(low, high, level + level_step)
                           : piece(start, level)
                                 .rise(hull(expansion_.position(start, low),
                                            expansion_.position(start, high))));
  }
  return most.upper_end();
}

}  // namespace consched
