#include "consched/number/radical.hpp"

#include <utility>

namespace consched {

Radical::Radical(Rational value) : coefficient_(std::move(value)) {}

Radical::Radical(Rational coefficient, const Rational& exponent)
    : coefficient_(std::move(coefficient)) {
  if (coefficient_.sign() != 0 && exponent.sign() != 0) {
    const Rational whole = floor(exponent);
    coefficient_ = ldexp(std::move(coefficient_), whole.to_long());
    exponent_ = exponent - whole;
  }
}

std::optional<Rational> Radical::rational() const {
  return exponent_.sign() == 0 ? std::optional(coefficient_) : std::nullopt;
}

Interval Radical::enclose(Bits bits) const {
  if (exponent_.sign() == 0) {
    return {coefficient_, bits};
  }
  return exp2(Interval(exponent_, bits)) * coefficient_;
}

std::string Radical::str() const {
  if (exponent_.sign() == 0) {
    return coefficient_.str();
  }
  return (coefficient_ == 1 ? "" : coefficient_.str() + "*") + "2^(" + exponent_.str() + ")";
}

std::strong_ordering operator<=>(const Radical& a, const Radical& b) {
  if (a.exponent_ == b.exponent_) {
    return a.coefficient_ <=> b.coefficient_;
  }
  // 2^e is irrational for 0 < |e| < 1, so the two differ and some precision separates them. This
  // needs far fewer bits than the b-th powers would when the denominator b of e is large.
  for (Bits bits = 64;; bits *= 2) {
    const Truth smaller = less(a.enclose(bits), b.enclose(bits));
    if (smaller != Truth::undecided) {
      return smaller == Truth::yes ? std::strong_ordering::less : std::strong_ordering::greater;
    }
  }
}

Radical operator*(const Radical& a, const Radical& b) {
  return {a.coefficient() * b.coefficient(), a.exponent() + b.exponent()};
}

Radical operator/(const Radical& a, const Radical& b) {
  return {a.coefficient() / b.coefficient(), a.exponent() - b.exponent()};
}

Radical ldexp(const Radical& value, long exponent) {
  return {ldexp(value.coefficient(), exponent), value.exponent()};
}

std::optional<Radical> exact_power(const Radical& base, const Rational& exponent) {
  Rational root = base.coefficient();
  mpz_ptr numerator = mpq_numref(root.raw());
  mpz_ptr denominator = mpq_denref(root.raw());
  const Rational size = mpz_sizeinbase(numerator, 2) + mpz_sizeinbase(denominator, 2);
  if (abs(exponent) * size > 1 << 16 || exponent.denominator() > size) {
    return std::nullopt;
  }
  const auto degree = static_cast<unsigned long>(exponent.denominator().to_long());
  if (degree > 1 && (!base.rational() || mpz_root(numerator, numerator, degree) == 0 ||
                     mpz_root(denominator, denominator, degree) == 0)) {
    return std::nullopt;
  }
  return Radical(pow(root, exponent.numerator().to_long()), base.exponent() * exponent);
}

long octave(const Radical& value) {
  const long low = octave(value.coefficient());
  if (value.exponent().sign() == 0) {
    return low;
  }
  return value >= Radical(ldexp(Rational(1), low + 1)) ? low + 1 : low;
}

}  // namespace consched
