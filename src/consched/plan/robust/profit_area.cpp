#include "consched/plan/robust/profit_area.hpp"

#include <utility>

#include "consched/plan/continuous/family_profit.hpp"

namespace consched {

ProfitArea::Part::Part(Advice::Component of, Bits precision)
    : component(std::move(of)), bits(precision) {
  const Family& family = *component.family;
  const Interval one(1, bits);
  const ProfitSum window = profit_sum(family, one);
  first = window.first;
  last = window.last;
  sum_at_one = excess_sum(1);
  const long accuracy = bits + first - family.mean_octave();
  early = ldexp(hull(family.survival(ldexp(one, first), accuracy), one), first);
  if (!family.about().power_tail) {
    late = hull(late, family.excess(ldexp(one, last + 1)));
  }
}

Interval ProfitArea::Part::excess_sum(const Rational& u) const {
  const Family& family = *component.family;
  const auto& alpha = family.about().power_tail;
  const Interval at(u, bits);
  Interval total = family.excess(ldexp(at, last));
  if (alpha) {
    total = total * power_tail_factor(*alpha, bits);
  }
  for (long index = first; index < last; ++index) {
    total += family.excess(ldexp(at, index));
  }
  return total;
}

ProfitArea::ProfitArea(const ProfitCurve& curve, Bits accuracy) : curve_(&curve) {
  for (const Advice::Component& component : curve.advice().components()) {
    const long allowed = component.family->mean_octave() - accuracy;
    Part part(component, accuracy + 20);
    while ((part.sum_at_one + part.early + part.late).width_magnitude() > allowed &&
           part.bits < Precision().cap) {
      part = Part(component, 2 * part.bits);
    }
    parts_.push_back(std::move(part));
  }
}

Interval ProfitArea::operator()(const Rational& u) const {
  Interval total = curve_->points_area(u);
  for (const Part& part : parts_) {
    total += (part.sum_at_one - part.excess_sum(u) + part.early * (u - 1) + part.late) *
             (part.component.weight / 4);
  }
  return total;
}

}  // namespace consched
