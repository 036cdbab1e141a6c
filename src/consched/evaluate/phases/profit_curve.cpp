#include "consched/evaluate/phases/profit_curve.hpp"

#include <algorithm>
#include <utility>

#include "consched/evaluate/family_profit.hpp"

namespace consched {

bool is_flat(const Advice& advice) {
  return advice.points() == nullptr && std::ranges::all_of(advice.components(), [](const auto& c) {
           return c.family->about().flat_profit.has_value();
         });
}

ProfitCurve::ProfitCurve(Advice advice, Bits bits) : advice_(std::move(advice)), bits_(bits) {
  if (const Points* points = advice_.points()) {
    const PhaseIndex::Cut start = index_.emplace(*points).before(Radical(1));
    share_ = advice_.points_weight().tighten(bits);
    mass_ = index_->enclosed_from(Quantity::weight, start, bits);
    moment_ = points->enclosed_from(Quantity::moment, 0, bits);
  }
}

Interval ProfitCurve::points_profit(const Radical& phase) const {
  if (!index_) {
    return Interval(2);
  }
  const Interval later = index_->enclosed_from(Quantity::weight, index_->before(phase), bits_);
  return ldexp(share_ * (mass_ + later) * phase.enclose(bits_), -2);
}

Interval ProfitCurve::profit(const Radical& phase, Bits accuracy) const {
  Interval total = points_profit(phase);
  for (const auto& [weight, family] : advice_.components()) {
    total += tight_profit(*family, phase, accuracy) * weight;
  }
  return total;
}

Interval ProfitCurve::points_area(const Rational& phase) const {
  if (!index_) {
    return Interval(bits_);
  }
  const PhaseIndex::Cut cut = index_->before(phase);
  const Interval later = index_->enclosed_from(Quantity::weight, cut, bits_);
  const Interval moment_below = moment_ - index_->enclosed_from(Quantity::moment, cut, bits_);
  return ldexp(share_ * (mass_ * (phase - 2) + later * phase + moment_below), -2);
}

std::optional<Rational> ProfitCurve::next_point(const Rational& phase) const {
  if (!index_) {
    return std::nullopt;
  }
  const std::optional<Rational> later = index_->next(index_->before(phase));
  return later ? later : index_->next(index_->before(Radical(1)));
}

}  // namespace consched
