#pragma once

// Doubles as bounds. An operation rounds to nearest, so the next double on either side of its
// result is a true bound. ArithmeticEnvironment sets that rounding.

#include <cfloat>
#include <cmath>
#include <limits>

#include "consched/number/interval.hpp"

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__) || FLT_EVAL_METHOD != 0
#error "The certified bounds need IEEE doubles: build without -ffast-math, its parts, or -Ofast."
#endif

namespace consched::outward {

inline double up(double result) {
  return std::nextafter(result, std::numeric_limits<double>::infinity());
}
/// For results that are known not to be negative.
inline double down(double result) { return std::nextafter(result, 0.0); }

/// Bounds on a − b for a ≥ b, cheaper than the next double. The factor outweighs the rounding of
/// both operations.
inline double difference_up(double a, double b) { return (a - b) * (1 + 0x1p-51); }
inline double difference_down(double a, double b) { return (a - b) * (1 - 0x1p-51); }

inline double up(const Interval& value) { return mpfr_get_d(&value.raw()->right, MPFR_RNDU); }
inline double down(const Interval& value) { return mpfr_get_d(&value.raw()->left, MPFR_RNDD); }
inline double up(const Rational& value) { return up(Interval(value, 64)); }
inline double down(const Rational& value) { return down(Interval(value, 64)); }

/// value·2^exponent, exactly.
inline Rational exact(double value, long exponent = 0) {
  Rational result;
  mpq_set_d(result.raw(), value);
  return ldexp(result, exponent);
}

}  // namespace consched::outward
