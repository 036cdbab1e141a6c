#pragma once

#include <compare>
#include <optional>
#include <string>

#include "consched/number/interval.hpp"
#include "consched/number/rational.hpp"

namespace consched {

/// A number q·2^e with rational q and e. It is kept with e in [0, 1), and with e = 0 when q = 0,
/// so equal numbers have equal parts.
class Radical {
 public:
  Radical() = default;
  Radical(Rational value);
  Radical(Rational coefficient, const Rational& exponent);

  const Rational& coefficient() const { return coefficient_; }
  const Rational& exponent() const { return exponent_; }
  std::optional<Rational> rational() const;
  Interval enclose(Bits bits) const;
  /// "q", "2^(e)" or "q*2^(e)".
  std::string str() const;

  friend bool operator==(const Radical& a, const Radical& b) = default;
  /// Exact: it has no precision limit and no undecided outcome.
  friend std::strong_ordering operator<=>(const Radical& a, const Radical& b);

 private:
  Rational coefficient_;
  Rational exponent_;
};

Radical operator*(const Radical& a, const Radical& b);
Radical operator/(const Radical& a, const Radical& b);
Radical ldexp(const Radical& value, long exponent);
/// A power of a positive value, if the exponent is whole or the result rational. Nothing either
/// where that would take more than 2^16 bits.
std::optional<Radical> exact_power(const Radical& base, const Rational& exponent);
/// ⌊log₂ value⌋ of a positive value.
long octave(const Radical& value);

}  // namespace consched
