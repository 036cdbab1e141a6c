#include "consched/plan/continuous/optimum.hpp"

#include <algorithm>
#include <vector>

#include "consched/plan/continuous/family_profit.hpp"
#include "consched/plan/continuous/phase_search.hpp"
#include "consched/plan/discrete/discrete_optimum.hpp"

namespace consched {
namespace {

/// Bounds the expected profit on a cell of phases from above.
///
/// With c = start·e^x, E[ℓ] = start·e^x·(h(start) − F(x)), where F adds up what each finish time
/// has lost in probability. Every term of F is at least 0, so leaving some out keeps the bound. The
/// terms that are analytic on the cell are expanded in x, where they cancel as they do in truth.
class TaylorBound {
 public:
  TaylorBound(const Advice& advice, Bits accuracy)
      : bits_(accuracy + 44), order_(static_cast<std::size_t>(std::max(4L, accuracy / 4))) {
    for (const auto& [weight, family] : advice.components()) {
      const ProfitSum window = profit_sum(*family, Interval(1, accuracy + 10));
      for (long index = window.first - 1; index <= window.last; ++index) {
        terms_.push_back({family.get(), index, ldexp(Interval(weight, bits_), index - 2)});
      }
      if (const auto& alpha = family->about().power_tail) {
        terms_.back().factor = terms_.back().factor * power_tail_factor(*alpha, bits_);
      }
    }
  }

  /// `height` encloses h(start).
  Interval operator()(const Rational& start, const Rational& end, const Interval& height) const {
    const Interval low = log(Interval(start, bits_));
    const Interval width = log(Interval(end / start, bits_));
    const Interval span = hull(Interval(bits_), width);
    Series slope_at_start(Interval(bits_), order_);
    Series slope_on_cell(Interval(bits_), order_);
    for (const Term& term : terms_) {
      const Family::Description& about = term.family->about();
      if (ldexp(start, term.index) < about.earliest ||
          (about.latest && ldexp(end, term.index) > *about.latest)) {
        continue;
      }
      const Interval at = low + Interval::ln2(bits_) * term.index;
      const Series on_cell = slope(term, at + span);
      // A term that the cell is too wide for would spoil the others.
      if (less(abs(on_cell[order_ - 1]) * power(width, order_), height) == Truth::yes) {
        slope_on_cell = std::move(slope_on_cell) + on_cell;
        slope_at_start = std::move(slope_at_start) + slope(term, at);
      }
    }
    const Series at_start = scaled(Interval(bits_), slope_at_start, height);
    const Series on_cell = scaled(span, slope_on_cell, height + slope_on_cell[0] * span);
    Interval total = at_start[0];
    for (std::size_t k = 1; k <= order_; ++k) {
      // The last term is Lagrange's remainder.
      total += (k < order_ ? at_start[k] : on_cell[k]) * hull(Interval(bits_), power(width, k));
    }
    return total * start;
  }

 private:
  struct Term {
    const Family* family;
    long index;
    Interval factor;
  };

  static Interval power(const Interval& x, std::size_t exponent) {
    return exponent == 1 ? x : x * power(x, exponent - 1);
  }

  /// The term's part of −F′.
  Series slope(const Term& term, const Interval& at) const {
    return exp(term.family->log_density(Series::variable(at, order_))) * -term.factor;
  }

  /// e^x·(h(start) − F(x)), expanded at x.
  Series scaled(const Interval& x, const Series& slope, const Interval& value) const {
    return exp(Series::variable(x, order_ + 1)) * slope.integral(value);
  }

  Bits bits_;
  std::size_t order_;
  std::vector<Term> terms_;
};

}  // namespace

Optimum best_schedule(const Advice& advice, const Rational& gap, const Progress& progress) {
  const Bits accuracy = gap_bits(gap);
  if (const Points* points = advice.discrete()) {
    return {Schedule::finishing_at(discrete_optimum(*points, Objective::expected).phase), 0};
  }
  if (is_flat(advice)) {
    return {};
  }
  const ProfitCurve curve(advice, accuracy + 64);
  const TaylorBound taylor(advice, accuracy);
  const Interval mean = advice.mean().tighten(accuracy + 24);
  PhaseProblem problem;
  problem.cell = [&](const Rational& start, const Rational& end) {
    const Interval profit = curve.profit(start, accuracy + 8);
    const Interval height = profit / start;
    const Interval most = min(height * end, taylor(start, end, height)).upper_end();
    return PhaseProblem::Cell{mean / most, mean / profit};
  };
  problem.value = [&](const Rational& phase) { return mean / curve.profit(phase, accuracy + 24); };
  problem.polish = true;
  return search_phases(problem, curve, gap, progress);
}

}  // namespace consched
