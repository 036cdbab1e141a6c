#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/number/interval.hpp"
#include "consched/number/rational.hpp"

namespace consched {

/// A rational times rational powers of primes, such as 5·2^(1/3). Every exponent is kept strictly
/// between 0 and 1, and 0 has none, so equal numbers have equal parts.
class Radical {
 public:
  /// Primes in rising order, each with its exponent.
  using Roots = std::vector<std::pair<long, Rational>>;

  Radical() = default;
  Radical(Rational value);
  /// coefficient·2^exponent.
  Radical(Rational coefficient, const Rational& exponent);
  /// The exponents may be any, and a prime may repeat.
  static Radical of(Rational coefficient, Roots roots);

  const Rational& coefficient() const { return coefficient_; }
  const Roots& roots() const { return roots_; }
  std::optional<Rational> rational() const;
  Interval enclose(Bits bits) const;
  /// As in "5/4", "2^(1/3)" or "5/4*2^(1/3)*3^(1/2)".
  std::string str() const;

  friend bool operator==(const Radical& a, const Radical& b) = default;
  /// Exact: it has no precision limit and no undecided outcome.
  friend std::strong_ordering operator<=>(const Radical& a, const Radical& b);

 private:
  Rational coefficient_;
  Roots roots_;
};

Radical operator*(const Radical& a, const Radical& b);
Radical operator/(const Radical& a, const Radical& b);
Radical ldexp(const Radical& value, long exponent);
/// A power of a positive value. Unless the exponent is whole, it throws InputError for a
/// coefficient with a prime factor of 10^12 or more.
Radical pow(const Radical& base, const Rational& exponent);
/// A power of a positive value, if the exponent is whole or the result rational. Nothing either
/// where that would take more than 2^16 bits.
std::optional<Radical> exact_power(const Radical& base, const Rational& exponent);
/// The e with value = base^e, if it is rational. The value is from 1 to the base.
std::optional<Rational> exact_logarithm(const Radical& value, const Radical& base);
/// ⌊log₂ value⌋ of a positive value.
long octave(const Radical& value);

/// Reads a product of numbers and powers of numbers, such as str() writes. Throws InputError.
Radical parse_radical(std::string_view text);

}  // namespace consched
