#include "consched/evaluate/phases/profit_expansion.hpp"

#include <utility>

#include "consched/evaluate/family_profit.hpp"

namespace consched {

ProfitExpansion::ProfitExpansion(std::vector<Advice::Component> components, Bits accuracy,
                                 std::size_t degree)
    : components_(std::move(components)), bits_(accuracy + 34), degree_(degree) {
  for (const auto& [weight, family] : components_) {
    const ProfitSum window = profit_sum(*family, Radical(1), accuracy);
    for (long index = window.first - 1; index <= window.last; ++index) {
      terms_.push_back({family.get(), index, ldexp(weight.enclose(bits_), index - 2)});
    }
    if (family->about().power_tail) {
      const Interval t = ldexp(Interval(1, bits_), window.last);
      terms_.back().factor = terms_.back().factor * power_tail_factor(*family, t).lower_end();
    }
  }
}

Series ProfitExpansion::operator()(const Rational& start, const Rational& end,
                                   const Interval& height) const {
  const Interval low = position(1, start);
  const Interval width = position(start, end);
  const Interval span = hull(Interval(bits_), width);
  const Interval reach = pow(width, degree_);
  Series slope_at_start(Interval(bits_), degree_);
  Series slope_on_cell(Interval(bits_), degree_);
  for (const Term& term : terms_) {
    const Family::Description& about = term.family->about();
    if (ldexp(start, term.index) < about.earliest ||
        (about.latest && ldexp(end, term.index) > *about.latest)) {
      continue;
    }
    const auto [at_start, on_cell] =
        term.family->density(low + Interval::ln2(bits_) * term.index, width, degree_);
    // A term that the cell is too wide for would spoil the others.
    if (less(abs(on_cell[degree_ - 1]) * term.factor * reach, height) == Truth::yes) {
      slope_at_start = std::move(slope_at_start) - at_start * term.factor;
      slope_on_cell = std::move(slope_on_cell) - on_cell * term.factor;
    }
  }
  // e^x·(h(start) − F(x)), expanded at x.
  const auto scaled = [&](const Interval& x, const Series& slope, const Interval& value) {
    return exp(Series::variable(x, degree_ + 1)) * slope.integral(value.with_bits(bits_));
  };
  Series result = scaled(Interval(bits_), slope_at_start, height);
  result[degree_] = scaled(span, slope_on_cell, height + slope_on_cell[0] * span)[degree_];
  return std::move(result) * start;
}

}  // namespace consched
