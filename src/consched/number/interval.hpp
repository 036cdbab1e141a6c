#pragma once

// MPFR offers its functions on rationals only after gmp.h.
#include <gmp.h>
#include <mpfi.h>

#include "consched/number/rational.hpp"
#include "consched/number/truth.hpp"

namespace consched {

/// An endpoint becomes a fraction only if its binary exponent is within this.
constexpr long largest_fraction_exponent = 1L << 20;

/// A closed interval with MPFR endpoints. Every operation encloses its true result, at the larger
/// precision of its operands. Where a result is undefined it is the whole line.
class Interval {
 public:
  /// The point 0.
  Interval() : Interval(64) {}
  explicit Interval(Bits bits);
  Interval(const Rational& value, Bits bits);
  Interval(const Interval& other);
  Interval(Interval&& other) noexcept;
  Interval& operator=(const Interval& other);
  Interval& operator=(Interval&& other) noexcept;
  ~Interval();

  static Interval ln2(Bits bits);
  static Interval pi(Bits bits);

  Interval& operator+=(const Interval& other);

  Bits bits() const;
  /// The same set, rounded outward to another precision.
  Interval with_bits(Bits bits) const;
  bool is_bounded() const;
  bool contains(const Rational& value) const;
  bool overlaps(const Interval& other) const;

  /// Bounds as fractions: the endpoints, except that one below 2^-(2^20) in size moves outward to
  /// that or to 0. An infinite endpoint throws UndecidedError.
  Rational lower() const;
  Rational upper() const;
  /// The endpoints as one-point intervals.
  Interval lower_end() const;
  Interval upper_end() const;
  /// An e with |x| < 2^e throughout, and the same for the width. Both saturate at ±2^40.
  long magnitude() const;
  long width_magnitude() const;
  /// Whether the width is at most 2^-accuracy of the size of every point.
  bool is_tight(Bits accuracy) const;
  /// A nearby double, for display and heuristics only.
  double approximate() const;

  mpfi_srcptr raw() const { return &value_; }
  mpfi_ptr raw() { return &value_; }

 private:
  __mpfi_struct value_{};
};

Interval operator+(const Interval& a, const Interval& b);
Interval operator-(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval operator/(const Interval& a, const Interval& b);
Interval operator-(const Interval& a);
Interval operator+(const Interval& a, const Rational& b);
Interval operator-(const Interval& a, const Rational& b);
Interval operator*(const Interval& a, const Rational& b);
Interval operator/(const Interval& a, const Rational& b);
Interval operator-(const Rational& a, const Interval& b);
Interval operator/(const Rational& a, const Interval& b);

Interval ldexp(Interval x, long exponent);
Interval abs(const Interval& x);
Interval square(const Interval& x);
Interval sqrt(const Interval& x);
Interval exp(const Interval& x);
Interval exp2(const Interval& x);
Interval log(const Interval& x);
/// x^exponent for x > 0.
Interval pow(const Interval& x, const Rational& exponent);
/// The pointwise minimum and maximum.
Interval min(const Interval& a, const Interval& b);
Interval max(const Interval& a, const Interval& b);
/// The least interval that holds both.
Interval hull(const Interval& a, const Interval& b);
/// The common part of two enclosures of one value.
Interval intersect(const Interval& a, const Interval& b);

using MpfrFunction = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
/// Encloses one of MPFR's functions at the lower end of x.
Interval at_lower_end(MpfrFunction function, const Interval& x, Bits bits);

Truth less(const Interval& a, const Interval& b);
Truth at_most(const Interval& a, const Interval& b);

}  // namespace consched
