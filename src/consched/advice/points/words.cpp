#include "consched/advice/points/words.hpp"

#include <algorithm>

namespace consched {

Rational to_rational(Decimal value) { return pow(Rational(10), value.exponent) * value.digits; }

std::optional<Decimal> to_decimal_word(const Rational& value) {
  if (value.sign() <= 0 || mpz_size(mpq_numref(value.raw())) > 2 ||
      mpz_size(mpq_denref(value.raw())) > 2) {
    return std::nullopt;
  }
  const auto wide = [](mpz_srcptr z) {
    return Wide{mpz_getlimbn(z, 1)} << 64U | mpz_getlimbn(z, 0);
  };
  Wide digits = wide(mpq_numref(value.raw()));
  int exponent = 0;
  // Each step multiplies the fraction by ten.
  for (Wide rest = wide(mpq_denref(value.raw())); rest > 1; --exponent) {
    const unsigned common = (rest % 2 == 0 ? 2U : 1U) * (rest % 5 == 0 ? 5U : 1U);
    if (common == 1 || high_half(digits) != 0) {
      return std::nullopt;
    }
    rest /= common;
    digits *= 10 / common;
  }
  for (; digits % 10 == 0; digits /= 10) {
    ++exponent;
  }
  return high_half(digits) == 0 ? std::optional(Decimal{low_half(digits), exponent}) : std::nullopt;
}

std::optional<Decimal> decimal_sum(Decimal a, Decimal b, bool subtract) {
  int exponent = std::min(a.exponent, b.exponent);
  if (std::max(a.exponent, b.exponent) - exponent > 18) {
    return std::nullopt;
  }
  const auto aligned = [exponent](Decimal x) {
    return Wide{x.digits} * powers_of_ten[static_cast<std::size_t>(x.exponent - exponent)];
  };
  Wide digits = subtract ? aligned(a) - aligned(b) : aligned(a) + aligned(b);
  for (; digits >= powers_of_ten.back() && digits % 10 == 0; digits /= 10) {
    ++exponent;
  }
  return high_half(digits) == 0 ? std::optional(Decimal{low_half(digits), exponent}) : std::nullopt;
}

const std::array<KeyMaker, exponent_count>& KeyMaker::all() {
  static const auto makers = [] {
    std::array<KeyMaker, exponent_count> table;
    for (int exponent = -largest_exponent; exponent <= largest_exponent; ++exponent) {
      const Rational unit = to_rational(Decimal{1, exponent});
      KeyMaker& maker = table[slot_of(exponent)];
      maker.octave_ = octave(unit);
      const Rational multiplier = ceil(ldexp(unit, 127 - maker.octave_));
      maker.high_ = mpz_getlimbn(mpq_numref(multiplier.raw()), 1);
      maker.low_ = mpz_getlimbn(mpq_numref(multiplier.raw()), 0);
    }
    return table;
  }();
  return makers;
}

}  // namespace consched
