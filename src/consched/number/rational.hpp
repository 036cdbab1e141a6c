#pragma once

#include <gmp.h>

#include <array>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace consched {

/// An exact fraction, always reduced.
///
/// It is Boost.Multiprecision's GMP rational behind checked constructors: Boost's own accept a zero
/// or negative denominator. The Boost type lives in `storage_`, so one file alone parses its
/// headers.
class Rational {
 public:
  Rational();
  template <std::signed_integral Integer>
  Rational(Integer value) : Rational() {
    mpq_set_si(raw(), value, 1);
  }
  template <std::unsigned_integral Integer>
  Rational(Integer value) : Rational() {
    mpq_set_ui(raw(), value, 1);
  }
  Rational(const Rational& other);
  Rational(Rational&& other) noexcept;
  Rational& operator=(const Rational& other);
  Rational& operator=(Rational&& other) noexcept;
  ~Rational();

  Rational& operator+=(const Rational& other);
  Rational& operator-=(const Rational& other);
  Rational& operator*=(const Rational& other);
  /// Throws InputError on division by zero.
  Rational& operator/=(const Rational& other);

  int sign() const;
  bool is_integer() const;
  Rational numerator() const;
  Rational denominator() const;
  /// The value of an integer that fits; anything else throws InputError.
  long to_long() const;
  /// "p/q", or "p" for an integer.
  std::string str() const;
  /// A nearby double, for display and heuristics only.
  double approximate() const;

  /// For calls into GMP and MPFR. A writer must leave the fraction reduced.
  mpq_srcptr raw() const;
  mpq_ptr raw();

  friend bool operator==(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);

 private:
  alignas(mpq_t) std::array<std::byte, sizeof(mpq_t)> storage_{};
};

Rational operator+(Rational a, const Rational& b);
Rational operator-(Rational a, const Rational& b);
Rational operator*(Rational a, const Rational& b);
Rational operator/(Rational a, const Rational& b);
Rational operator-(Rational a);

/// numerator/denominator; throws InputError when the denominator is zero.
Rational fraction(const Rational& numerator, const Rational& denominator);
Rational abs(Rational value);
Rational floor(const Rational& value);
Rational ceil(const Rational& value);
Rational pow(const Rational& base, long exponent);
/// value·2^exponent.
Rational ldexp(Rational value, long exponent);
/// ⌊log₂ value⌋ of a positive value.
long octave(const Rational& value);
/// A positive value scaled by a power of two into [1, 2).
Rational phase_of(const Rational& value);

/// A positive value cut down to machine integers: key = ⌊phase·2^key_bits⌋. The cut is monotone,
/// so values with different leading bits are ordered as those are.
struct LeadingBits {
  static constexpr unsigned key_bits = 61;
  long octave = 0;
  std::uint64_t key = 0;
  friend auto operator<=>(const LeadingBits& a, const LeadingBits& b) = default;
};
LeadingBits leading_bits(const Rational& value);

/// Adds in a balanced tree, so that many unlike fractions cost quasi-linear time.
Rational sum(std::vector<Rational> terms);

}  // namespace consched
