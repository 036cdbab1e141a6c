#include "consched/plan/continuous/profit_curve.hpp"

#include <algorithm>
#include <utility>

#include "consched/plan/continuous/family_profit.hpp"

namespace consched {

bool is_flat(const Advice& advice) {
  return advice.points() == nullptr && std::ranges::all_of(advice.components(), [](const auto& c) {
           return c.family->about().flat_profit.has_value();
         });
}

ProfitCurve::ProfitCurve(Advice advice, Bits bits) : advice_(std::move(advice)), bits_(bits) {
  const Points* points = advice_.points();
  if (points == nullptr) {
    return;
  }
  const Interval share = advice_.points_weight().tighten(bits) / points->total_weight();
  mass_below_.emplace_back(bits);
  moment_below_.emplace_back(bits);
  for (const PhaseTable::Group& group : table_.emplace(*points, Objective::expected).groups()) {
    const Interval mass = share * group.mass;
    mass_below_.push_back(mass_below_.back() + mass);
    moment_below_.push_back(moment_below_.back() + mass * group.phase);
  }
}

Interval ProfitCurve::points_profit(const Radical& phase) const {
  if (!table_) {
    return Interval(2);
  }
  const Interval mass = ldexp(mass_below_.back(), 1) - mass_below_[table_->position(phase)];
  return ldexp(mass * phase.enclose(bits_), -2);
}

Interval ProfitCurve::profit(const Radical& phase, Bits accuracy) const {
  Interval total = points_profit(phase);
  for (const auto& [weight, family] : advice_.components()) {
    total += tight_profit(*family, phase, accuracy) * weight;
  }
  return total;
}

Interval ProfitCurve::points_area(const Rational& phase) const {
  if (!table_) {
    return Interval(bits_);
  }
  const std::size_t at = table_->position(phase);
  return ldexp(
      ldexp(mass_below_.back() * (phase - 1), 1) - mass_below_[at] * phase + moment_below_[at], -2);
}

std::optional<Rational> ProfitCurve::next_point(const Rational& phase) const {
  if (!table_) {
    return std::nullopt;
  }
  return table_->groups()[table_->position(phase) % table_->groups().size()].phase;
}

}  // namespace consched
