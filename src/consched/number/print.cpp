#include "consched/number/print.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "consched/number/parse.hpp"

namespace consched {
namespace {

/// ⌊log₁₀ value⌋ of a positive value.
long decade(const Rational& value) {
  // GMP's counts of digits are exact or one too many, so this is at most three too high.
  long exponent = static_cast<long>(mpz_sizeinbase(mpq_numref(value.raw()), 10)) -
                  static_cast<long>(mpz_sizeinbase(mpq_denref(value.raw()), 10)) + 1;
  for (Rational power = pow(Rational(10), exponent); power > value; power /= 10) {
    --exponent;
  }
  return exponent;
}

/// Lays out the integer `digits` times 10^shift.
std::string laid_out(std::string digits, long shift) {
  const long point = static_cast<long>(digits.size()) + shift;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (point < -5 || point > 21) {
    return fmt::format("{}{}{}e{}", digits.front(), digits.size() > 1 ? "." : "", digits.substr(1),
                       point - 1);
  }
  if (point <= 0) {
    return "0." + std::string(static_cast<std::size_t>(-point), '0') + digits;
  }
  const auto whole = static_cast<std::size_t>(point);
  return digits.size() <= whole ? digits.append(whole - digits.size(), '0')
                                : digits.insert(whole, ".");
}

}  // namespace

std::string to_decimal(const Rational& value, int digits, Rounding rounding) {
  if (value.sign() == 0) {
    return "0";
  }
  const long shift = decade(abs(value)) - digits + 1;
  const Rational scaled = value * pow(Rational(10), -shift);
  const Rational nudge = rounding == Rounding::nearest ? fraction(1, 2) : Rational();
  const Rational rounded = rounding == Rounding::up ? ceil(scaled) : floor(scaled + nudge);
  return (value.sign() < 0 ? "-" : "") + laid_out(abs(rounded).str(), shift);
}

std::string to_exact_text(const Rational& value) {
  std::string as_fraction = value.str();
  if ((value.is_integer() && as_fraction.size() <= 20) ||
      std::abs(decade(abs(value))) > largest_decimal_exponent) {
    return as_fraction;
  }
  const int digits = static_cast<int>(std::min<std::size_t>(as_fraction.size(), 1000)) + 2;
  const std::string below = to_decimal(value, digits, Rounding::down);
  return below == to_decimal(value, digits, Rounding::up) ? below : as_fraction;
}

PrintedNumber print(const Real& value, int digits) {
  const auto exact = value.rational();
  Rational lower;
  Rational upper;
  if (exact) {
    lower = upper = *exact;
  } else {
    // log₂ 10 < 3.33, and the extra bits keep the enclosure well inside one unit of the last digit.
    const Interval enclosure = value.tighten(Bits{digits} * 333 / 100 + 4);
    lower = enclosure.lower();
    upper = enclosure.upper();
  }
  return {to_decimal(lower, digits, Rounding::down), to_decimal(upper, digits, Rounding::up),
          to_decimal((lower + upper) / 2, digits, Rounding::nearest), exact};
}

}  // namespace consched
