#include "consched/evaluate/family_worth.hpp"

#include "consched/evaluate/family_profit.hpp"

namespace consched {

Real chance_of_reaching(const Advice& advice, const Radical& time) {
  if (const auto exact = time.rational()) {
    return chance_from(advice, *exact);
  }
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    const std::size_t rank = points->rank(time);
    terms.push_back(advice.points_weight() *
                    (rank == 0 ? 1 : points->from(Quantity::weight, rank)));
  }
  for (const auto& [weight, family] : advice.components()) {
    const std::optional<Real> exact = family->exact_survival(time);
    terms.push_back(weight * (exact ? *exact : Real::from_recipe([part = family, time](Bits bits) {
                      return part->survival(time, bits, bits);
                    })));
  }
  return sum(terms);
}

// The worth is slope·ℓ, with the slope that it has after its last knot, plus a rest that is level
// from there on. So only finitely many finishes of a list change the rest. A geometric schedule has
// infinitely many before the first knot, where the rest is proportional to ℓ again.
Real family_worth(const FamilyPointer& family, const Schedule& schedule, const Worth& worth) {
  const std::vector<Worth::Knot>& knots = worth.knots();
  const auto& latest = family->about().latest;
  if (knots.size() == 1 || (latest && worth(schedule.profit(*latest)).rational() == 0)) {
    return worth.is_length() ? family_profit(family, schedule) : 0;
  }
  const Rational slope = worth.line_from(knots.size() - 1).slope;
  std::vector<Real> terms{slope.sign() > 0 ? slope * family_profit(family, schedule) : 0};
  const auto rest = [&](const Radical& length) { return worth(length) - length * slope; };
  std::optional<Radical> finish = schedule.first_above(schedule.geometric() ? knots[1].length : 0);
  Radical before;
  if (const auto& geometric = schedule.geometric()) {
    const long first = geometric->last_finished(finish.value_or(Radical()));
    before = geometric->profit_from(first - 1);
    terms.push_back((worth.line_from(0).slope - slope) *
                    (geometric_profit(family, *geometric, std::nullopt) -
                     geometric_profit(family, *geometric, first)));
  }
  const Radical last = schedule.first_above(knots.back().length).value_or(Radical());
  const Schedule whole = schedule.listed_past(last.enclose(64).upper());
  for (; finish && before < knots.back().length && (!latest || *finish <= *latest);
       finish = whole.next_finish(*finish)) {
    const Radical profit = whole.profit(*finish);
    terms.push_back((rest(profit) - rest(std::exchange(before, profit))) *
                    chance_of_reaching(Advice(family), *finish));
  }
  return sum(terms);
}

}  // namespace consched
