#include "consched/evaluate/phases/profit_expansion.hpp"

#include <limits>
#include <utility>

#include "consched/evaluate/family_profit.hpp"
#include "consched/evaluate/phases/phase_range.hpp"

namespace consched {

ProfitExpansion::ProfitExpansion(std::vector<Advice::Component> components, Bits accuracy,
                                 std::size_t degree, Growth growth)
    : components_(std::move(components)),
      growth_(std::move(growth)),
      bits_(accuracy + 34),
      degree_(degree) {
  for (const auto& [weight, family] : components_) {
    const ProfitSum window = profit_sum(*family, Radical(1), accuracy, growth_);
    const Interval share = weight.enclose(bits_) / finish_per_gain(growth_, bits_);
    std::vector<Term>& own = terms_.emplace_back();
    for (long index = window.first - 1; index <= window.last; ++index) {
      own.push_back({index, growth_.times(share, index)});
    }
    if (family->about().power_tail) {
      const Interval t = growth_.times(Interval(1, bits_), window.last);
      own.back().factor = own.back().factor * power_tail_factor(*family, t, growth_).lower_end();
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
  const Interval period = log(growth_.base().enclose(bits_));
  for (std::size_t i = 0; i < components_.size(); ++i) {
    const Family& family = *components_[i].family;
    // The finishes that stay inside the support on the whole cell.
    constexpr long endless = std::numeric_limits<long>::max();
    const Family::Description& about = family.about();
    const long first =
        about.earliest.sign() > 0 ? -growth_.period(start / about.earliest) : -endless;
    const long last = about.latest ? growth_.period(*about.latest / end) : endless;
    for (const Term& term : terms_[i]) {
      if (term.index < first || term.index > last) {
        continue;
      }
      const auto [at_start, on_cell] = family.density(low + period * term.index, width, degree_);
      // A term that the cell is too wide for would spoil the others.
      if (less(abs(on_cell[degree_ - 1]) * term.factor * reach, height) == Truth::yes) {
        slope_at_start = std::move(slope_at_start) - at_start * term.factor;
        slope_on_cell = std::move(slope_on_cell) - on_cell * term.factor;
      }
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
