#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "consched/number/interval.hpp"

namespace consched {

/// The first Taylor coefficients of a function. Expanded at an interval, coefficient k encloses
/// f⁽ᵏ⁾(x)/k! for every x in it, which is what Lagrange's remainder needs.
class Series {
 public:
  /// A constant, with `size` coefficients.
  Series(const Interval& value, std::size_t size);
  /// The identity, expanded at `at`.
  static Series variable(const Interval& at, std::size_t size);

  std::size_t size() const { return coefficients_.size(); }
  Bits bits() const { return coefficients_.front().bits(); }
  const Interval& operator[](std::size_t k) const { return coefficients_[k]; }
  Interval& operator[](std::size_t k) { return coefficients_[k]; }

  /// The antiderivative with the given value, one coefficient longer.
  Series integral(const Interval& value) const;
  /// The derivative, one coefficient shorter.
  Series derivative() const;
  /// Encloses the polynomial at every point of x.
  Interval operator()(const Interval& x) const;
  Series with_bits(Bits bits) const;

 private:
  std::vector<Interval> coefficients_;
};

Series operator+(Series a, const Series& b);
Series operator-(Series a, const Series& b);
Series operator+(Series a, const Interval& b);
Series operator-(Series a, const Interval& b);
Series operator*(Series a, const Interval& b);
Series operator*(Series a, const Rational& b);
Series operator*(const Series& a, const Series& b);
Series exp(const Series& a);
Series log(const Series& a);

/// A function's Taylor coefficients at the start of a cell, and over all of it.
struct CellSeries {
  Series at_start;
  Series on_cell;

  /// Encloses the function on the cell: the last coefficient is Lagrange's remainder.
  Series polynomial() const;
};

/// Those of e^exponent, on the cell that reaches `width` from `start`.
CellSeries exp_on_cell(const std::function<Series(const Series&)>& exponent, const Interval& start,
                       const Interval& width, std::size_t size);

}  // namespace consched
