#include "consched/number/series.hpp"

#include <algorithm>
#include <utility>

namespace consched {
namespace {

/// The arguments here are mostly linear or quadratic, so skipping zeros saves most of the work.
bool is_zero_coefficient(const Interval& x) { return mpfi_is_zero(x.raw()) != 0; }

}  // namespace

Series::Series(const Interval& value, std::size_t size)
    : coefficients_(size, Interval(value.bits())) {
  coefficients_.front() = value;
}

Series Series::variable(const Interval& at, std::size_t size) {
  Series result(at, size);
  if (size > 1) {
    result[1] = Interval(1, at.bits());
  }
  return result;
}

Series Series::integral(const Interval& value) const {
  Series result(value, size() + 1);
  for (std::size_t k = 0; k < size(); ++k) {
    result[k + 1] = coefficients_[k] / Rational(k + 1);
  }
  return result;
}

Series Series::derivative() const {
  Series result(Interval(bits()), size() - 1);
  for (std::size_t k = 1; k < size(); ++k) {
    mpfi_mul_ui(result[k - 1].raw(), coefficients_[k].raw(), k);
  }
  return result;
}

Interval Series::operator()(const Interval& x) const {
  Interval total = coefficients_.back();
  for (std::size_t k = size() - 1; k-- > 0;) {
    total = total * x;
    total += coefficients_[k];
  }
  return total;
}

Series Series::with_bits(Bits bits) const {
  Series result = *this;
  for (Interval& coefficient : result.coefficients_) {
    coefficient = coefficient.with_bits(bits);
  }
  return result;
}

Series operator+(Series a, const Series& b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    a[k] += b[k];
  }
  return a;
}

Series operator-(Series a, const Series& b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    a[k] += -b[k];
  }
  return a;
}

Series operator+(Series a, const Interval& b) {
  a[0] += b;
  return a;
}

Series operator-(Series a, const Interval& b) { return std::move(a) + -b; }

Series operator*(Series a, const Interval& b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (!is_zero_coefficient(a[k])) {
      a[k] = a[k] * b;
    }
  }
  return a;
}

Series operator*(Series a, const Rational& b) {
  const Interval factor(b, a.bits());
  return std::move(a) * factor;
}

Series operator*(const Series& a, const Series& b) {
  Series result(Interval(a.bits()), a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; i + j < a.size() && !is_zero_coefficient(a[i]); ++j) {
      if (!is_zero_coefficient(b[j])) {
        result[i + j] += a[i] * b[j];
      }
    }
  }
  return result;
}

Series exp(const Series& a) {
  // y = exp(a) solves y′ = a′·y, so k·y_k = Σ j·a_j·y_(k−j).
  Series slope = a;
  Series result(exp(a[0]), a.size());
  for (std::size_t k = 1; k < a.size(); ++k) {
    mpfi_mul_ui(slope[k].raw(), slope[k].raw(), k);
    for (std::size_t j = 1; j <= k; ++j) {
      if (!is_zero_coefficient(slope[j])) {
        result[k] += slope[j] * result[k - j];
      }
    }
    mpfi_div_ui(result[k].raw(), result[k].raw(), k);
  }
  return result;
}

Series log(const Series& a) {
  // y = log(a) solves a·y′ = a′.
  Series slope = a.derivative();
  for (std::size_t k = 0; k < slope.size(); ++k) {
    Interval known(a.bits());
    for (std::size_t j = 0; j < k; ++j) {
      known += slope[j] * a[k - j];
    }
    slope[k] = (slope[k] - known) / a[0];
  }
  return slope.integral(log(a[0]));
}

Series CellSeries::polynomial() const {
  Series result = at_start;
  result[result.size() - 1] = on_cell[result.size() - 1];
  return result;
}

CellSeries exp_on_cell(const std::function<Series(const Series&)>& exponent, const Interval& start,
                       const Interval& width, std::size_t size) {
  const Interval span = hull(Interval(start.bits()), width);
  const Series at_start = exponent(Series::variable(start, size));
  Series on_cell = exponent(Series::variable(start + span, size));
  // The formula's terms may nearly cancel, which the mean value theorem sees and intervals do not.
  for (std::size_t k = std::min<std::size_t>(size - 1, 3); k-- > 0;) {
    on_cell[k] = intersect(on_cell[k], at_start[k] + on_cell[k + 1] * span * Rational(k + 1));
  }
  return {exp(at_start), exp(on_cell)};
}

}  // namespace consched
