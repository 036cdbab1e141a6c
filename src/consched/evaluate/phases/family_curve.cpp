#include "consched/evaluate/phases/family_curve.hpp"

#include <algorithm>

#include "consched/evaluate/family_profit.hpp"

namespace consched {
namespace {

/// Pieces are 2^-level wide.
constexpr long widest_level = 4;
constexpr long narrowest_level = 24;
constexpr long level_step = 2;

Rational piece_start(const Rational& u, long level) {
  return ldexp(floor(ldexp(u, level)), -level);
}

/// Whether a finish time meets an end of the support on the piece, where no polynomial fits.
bool holds_corner(const Family& family, const Rational& start, long level) {
  const auto holds = [&](const Rational& end) {
    return end.sign() > 0 && piece_start(phase_of(end), level) == start;
  };
  return holds(family.about().earliest) || holds(family.about().latest.value_or(0));
}

}  // namespace

FamilyCurve::Areas::Areas(const Family& family, Bits precision) : bits(precision) {
  const Interval one(1, bits);
  const ProfitSum window = profit_sum(family, Radical(1), bits);
  first = window.first;
  last = window.last;
  sum_at_one = excess_sum(family, 1);
  const long accuracy = bits + first - family.mean_octave();
  early = ldexp(hull(family.survival(Radical(ldexp(1, first)), bits, accuracy), one), first);
  if (!family.about().power_tail) {
    late = hull(late, family.excess(ldexp(one, last + 1)));
  }
}

Interval FamilyCurve::Areas::excess_sum(const Family& family, const Rational& u) const {
  const Interval at(u, bits);
  Interval total = family.excess(ldexp(at, last));
  if (family.about().power_tail) {
    total = total * power_tail_factor(family, ldexp(at, last));
  }
  for (long index = first; index < last; ++index) {
    total += family.excess(ldexp(at, index));
  }
  return total;
}

FamilyCurve::Areas FamilyCurve::accurate_areas(const Family& family, Bits accuracy) {
  for (Bits bits = accuracy + 16;; bits *= 2) {
    Areas areas(family, bits);
    if (bits >= Precision().cap ||
        (areas.sum_at_one + areas.early + areas.late).width_magnitude() <=
            family.mean_octave() - accuracy) {
      return areas;
    }
  }
}

FamilyCurve::FamilyCurve(const FamilyPointer& family, Bits accuracy)
    : family_(family),
      accuracy_(accuracy),
      areas_(accurate_areas(*family, accuracy)),
      expansion_({{1, family}}, accuracy + 12, static_cast<std::size_t>(accuracy / 4 + 2)) {}

const CurvePoint& FamilyCurve::summed(const Rational& u) const {
  return summed_(u, [&] {
    const Interval area =
        areas_.sum_at_one - areas_.excess_sum(*family_, u) + areas_.early * (u - 1) + areas_.late;
    return CurvePoint{tight_profit(*family_, u, accuracy_) / u, ldexp(area, -2)};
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
    return Piece{profit, profit.integral(summed(start).area), rise,
                 slack.magnitude() <= family_->mean_octave() - accuracy_};
  });
}

CurvePoint FamilyCurve::at(const Rational& u) const {
  // A piece costs several direct values, so it pays only where a bisection goes on inside it.
  const Rational grid = u.denominator();
  const long finest = phase_of(grid) == 1 ? std::min(octave(grid) - 3, narrowest_level) : 0;
  for (long level = widest_level; level <= finest; level += level_step) {
    const Rational start = piece_start(u, level);
    if (holds_corner(*family_, start, level)) {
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
                       (holds_corner(*family_, start, level) || !piece(start, level).accurate);
    most = max(most, finer ? steepest_rise(low, high, level + level_step)
                           : piece(start, level)
                                 .rise(hull(expansion_.position(start, low),
                                            expansion_.position(start, high))));
  }
  return most.upper_end();
}

}  // namespace consched
