#include "consched/number/print.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "consched/number/parse.hpp"

namespace consched {
namespace {

/// The leading digits of a value's size: it is `digits` times 10^shift, and a little more if `cut`.
struct LeadingDigits {
  std::string digits;
  long shift = 0;
  bool cut = false;
};

/// At least `count` digits of a value other than 0. Integers spare the gcd of each step.
LeadingDigits leading_digits(const Rational& value, int count) {
  const mpz_srcptr numerator = mpq_numref(value.raw());
  const mpz_srcptr denominator = mpq_denref(value.raw());
  // GMP's counts of digits are exact or one too many.
  LeadingDigits result{.shift = static_cast<long>(mpz_sizeinbase(numerator, 10)) -
                                static_cast<long>(mpz_sizeinbase(denominator, 10)) - 1 - count};
  std::array<Rational, 2> integers;
  mpz_ptr quotient = mpq_numref(integers[0].raw());
  mpz_ptr scaled = mpq_numref(integers[1].raw());
  const bool down = result.shift > 0;
  mpz_ui_pow_ui(scaled, 10, static_cast<unsigned long>(std::abs(result.shift)));
  mpz_mul(scaled, scaled, down ? denominator : numerator);
  mpz_tdiv_qr(quotient, scaled, down ? numerator : scaled, down ? scaled : denominator);
  mpz_abs(quotient, quotient);
  result.cut = mpz_sgn(scaled) != 0;
  result.digits.resize(mpz_sizeinbase(quotient, 10) + 1);
  result.digits.resize(std::strlen(mpz_get_str(result.digits.data(), 10, quotient)));
  return result;
}

/// ⌊log₁₀ |value|⌋.
long decade(const Rational& value) {
  const LeadingDigits leading = leading_digits(value, 1);
  return leading.shift + std::ssize(leading.digits) - 1;
}

void increment(std::string& digits) {
  digits.insert(0, "0");
  const std::size_t last = digits.find_last_not_of('9');
  ++digits[last];
  std::fill(digits.begin() + static_cast<long>(last) + 1, digits.end(), '0');
  digits.erase(0, last == 0 ? 0 : 1);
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
  auto [text, shift, cut] = leading_digits(value, digits + 1);
  const auto kept = static_cast<std::size_t>(digits);
  const bool outward = (rounding == Rounding::up) == (value.sign() > 0);
  const bool grows =
      rounding == Rounding::nearest
          ? text[kept] >= '5'
          : outward && (cut || text.find_first_not_of('0', kept) != std::string::npos);
  shift += std::ssize(text) - digits;
  text.resize(kept);
  if (grows) {
    increment(text);
  }
  return (value.sign() < 0 ? "-" : "") + laid_out(std::move(text), shift);
}

Rational rounded_up(const Rational& value, int digits) {
  if (value.sign() == 0) {
    return value;
  }
  const Rational grain = pow(Rational(10), decade(value) + 1 - digits);
  return ceil(value / grain) * grain;
}

std::string to_exact_text(const Rational& value) {
  std::string as_fraction = value.str();
  if ((value.is_integer() && as_fraction.size() <= 20) ||
      std::abs(decade(value)) > largest_decimal_exponent) {
    return as_fraction;
  }
  const int digits = static_cast<int>(std::min<std::size_t>(as_fraction.size(), 1000)) + 2;
  const std::string below = to_decimal(value, digits, Rounding::down);
  return below == to_decimal(value, digits, Rounding::up) ? below : as_fraction;
}

std::string radical_text(const Radical& value) {
  return value.rational() ? to_exact_text(value.coefficient()) : value.str();
}

std::optional<Rational> floor_of_enormous(const Interval& enclosure) {
  if (enclosure.magnitude() <= largest_fraction_exponent ||
      less(Interval(), enclosure) != Truth::yes) {
    return std::nullopt;
  }
  const Rational most = pow(Rational(10), 100000);
  return less(Interval(most, 64), enclosure) == Truth::yes ? most : enclosure.lower();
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
    if (const auto least = floor_of_enormous(enclosure)) {
      return {to_decimal(*least, digits, Rounding::down), "inf", "inf", std::nullopt};
    }
    lower = enclosure.lower();
    upper = enclosure.upper();
  }
  return {to_decimal(lower, digits, Rounding::down), to_decimal(upper, digits, Rounding::up),
          to_decimal((lower + upper) / 2, digits, Rounding::nearest), exact};
}

}  // namespace consched
