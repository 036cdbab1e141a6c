#pragma once

#include <vector>

#include "consched/plan/continuous/profit_curve.hpp"

namespace consched {

/// H(u), the integral of the profit curve's height from 1 to u. H(2) is a quarter of the mean.
class ProfitArea {
 public:
  /// Aims at an absolute width of 2^-accuracy of the mean. The curve must outlive this.
  ProfitArea(const ProfitCurve& curve, Bits accuracy);

  /// For u from 1 to 2.
  Interval operator()(const Rational& u) const;

 private:
  /// A family's part of 4H(u) is Σ excess(2^i) − excess(u·2^i) over all i.
  struct Part {
    Part(Advice::Component of, Bits precision);
    Interval excess_sum(const Rational& u) const;

    Advice::Component component;
    Bits bits;
    long first = 0;
    long last = 0;
    Interval sum_at_one;
    /// The terms before `first` add up to (u − 1) times this, and those after `last` to `late`.
    Interval early;
    Interval late;
  };

  const ProfitCurve* curve_;
  std::vector<Part> parts_;
};

}  // namespace consched
