#include "consched/number/series.hpp"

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

Interval Series::range(const Interval& radius) const {
  Interval total = coefficients_.front();
  Interval power(1, bits());
  for (std::size_t k = 1; k < size(); ++k) {
    power = power * radius;
    total += coefficients_[k] * hull(k % 2 == 0 ? Interval(bits()) : -power, power);
  }
  return total;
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

}  // namespace consched
