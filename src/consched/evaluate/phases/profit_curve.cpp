#include "consched/evaluate/phases/profit_curve.hpp"

#include <algorithm>
#include <utility>

#include "consched/evaluate/family_profit.hpp"

namespace consched {

bool is_flat(const Advice& advice, const Growth& growth) {
  return growth.doubles() && advice.points() == nullptr &&
         std::ranges::all_of(advice.components(), [](const auto& c) {
           return c.family->about().flat_profit.has_value();
         });
}

ProfitCurve::ProfitCurve(Advice advice, Growth growth, Bits bits)
    : advice_(std::move(advice)),
      growth_(std::move(growth)),
      bits_(bits),
      rise_(growth_.base().enclose(bits) - 1) {
  if (const Points* points = advice_.points()) {
    const PhaseIndex::Cut start = index_.emplace(*points, growth_).before(Radical(1));
    share_ = advice_.points_weight().tighten(bits) / growth_.robustness().enclose(bits);
    mass_ = index_->enclosed_from(Quantity::weight, start, bits);
    moment_ = points->enclosed_from(Quantity::moment, 0, bits);
  }
}

Interval ProfitCurve::points_profit(const Radical& phase) const {
  if (!index_) {
    return Interval(2);
  }
  const Radical folded = growth_.phase_of(phase);
  const Interval later = index_->enclosed_from(Quantity::weight, index_->before(folded), bits_);
  return share_ * (mass_ + rise_ * later) * folded.enclose(bits_);
}

Interval ProfitCurve::profit(const Radical& phase, Bits accuracy) const {
  Interval total = points_profit(phase);
  for (const auto& [weight, family] : advice_.components()) {
    total += tight_profit(*family, phase, accuracy, growth_) * weight;
  }
  return total;
}

// Each whole period adds (b − 1)/r of the moment.
Interval ProfitCurve::points_area(const Rational& phase) const {
  if (!index_) {
    return Interval(bits_);
  }
  const long whole = growth_.period(phase);
  const Radical folded = growth_.times(phase, -whole);
  const Interval c = folded.enclose(bits_);
  const PhaseIndex::Cut cut = index_->before(folded);
  const Interval later = index_->enclosed_from(Quantity::weight, cut, bits_);
  const Interval moment_below =
      moment_ * (whole + 1) - index_->enclosed_from(Quantity::moment, cut, bits_);
  return share_ * (mass_ * (c - 1 - rise_) + rise_ * (later * c + moment_below));
}

std::optional<Radical> ProfitCurve::next_point(const Radical& phase) const {
  if (!index_) {
    return std::nullopt;
  }
  const std::optional<Radical> later = index_->next(index_->before(phase));
  return later ? later : index_->next(index_->before(Radical(1)));
}

}  // namespace consched
