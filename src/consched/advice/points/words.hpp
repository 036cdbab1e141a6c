#pragma once

// Decimals in machine words: the form in which nearly all rows of a log are held.

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "consched/number/rational.hpp"
#include "consched/number/wide.hpp"

namespace consched {

/// digits·10^exponent.
struct Decimal {
  std::uint64_t digits = 0;
  int exponent = 0;
};

Rational to_rational(Decimal value);
/// A positive value in its fewest digits, if it is a decimal and they fit.
std::optional<Decimal> to_decimal_word(const Rational& value);
/// a + b, or a − b for a above b, if the result fits.
std::optional<Decimal> decimal_sum(Decimal a, Decimal b, bool subtract);

/// Words have exponents within this of 0, since 5^27 is the largest power of five that fits one.
constexpr int largest_exponent = 27;
constexpr unsigned exponent_count = 2 * largest_exponent + 1;

constexpr unsigned slot_of(int exponent) {
  return static_cast<unsigned>(exponent + largest_exponent);
}

inline constexpr std::array<std::uint64_t, 20> powers_of_ten = [] {
  std::array<std::uint64_t, 20> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) {
    powers[i] = 10 * powers[i - 1];
  }
  return powers;
}();

/// The place of the highest bit of a word, and 0 for 0.
inline unsigned highest_place(std::uint64_t word) {
  word |= 1U;
#if defined(__x86_64__)
  // The instruction waits for the old value of its target. Left to choose that register, compilers
  // chain each row of a loop to the one before, which halves the speed.
  asm("bsrq %0, %0" : "+r"(word) : : "cc");
  return static_cast<unsigned>(word);
#else
  return 63 - static_cast<unsigned>(std::countl_zero(word));
#endif
}

/// A time with exactly 19 digits, so that each has one form, and those of a decade compare as their
/// digits do. The digits are 0 if it has no such form.
[[gnu::always_inline]] inline Decimal time_word(Decimal time) {
  const unsigned guess = (highest_place(time.digits) + 1) * 1233 >> 12U;
  const unsigned zeros = 19 - guess - (time.digits >= powers_of_ten[guess] ? 1 : 0);
  const int exponent = time.exponent - static_cast<int>(zeros);
  return zeros < 19 && slot_of(exponent) < exponent_count
             ? Decimal{time.digits * powers_of_ten[zeros], exponent}
             : Decimal{};
}

/// A weight as 58 bits of digits above 6 of exponent; 0 if it does not fit.
constexpr std::uint64_t weight_word(Decimal weight) {
  return weight.digits >> 58U == 0 && weight.digits > 0 && slot_of(weight.exponent) < exponent_count
             ? weight.digits << 6U | slot_of(weight.exponent)
             : 0;
}

constexpr Decimal weight_in(std::uint64_t word) {
  return {word >> 6U, static_cast<int>(word & 63U) - largest_exponent};
}

constexpr bool same_exponent(std::uint64_t a, std::uint64_t b) { return ((a ^ b) & 63U) == 0; }

/// The key of phase 1. Keys lie from here to before twice that.
constexpr std::uint64_t first_key = std::uint64_t{1} << LeadingBits::key_bits;

/// The product, cut to leading bits. It falls short by a share of less than 2^-61.
constexpr LeadingBits cut_product(const LeadingBits& a, const LeadingBits& b) {
  const auto key = static_cast<std::uint64_t>(Wide{a.key} * b.key >> LeadingBits::key_bits);
  const auto carry = static_cast<unsigned>(key >> (LeadingBits::key_bits + 1));
  return {a.octave + b.octave + carry, key >> carry};
}

/// Gives leading_bits(digits·10^exponent), exactly, for one exponent.
///
/// It multiplies by the phase of 10^exponent, rounded up to 128 bits. That overshoots the scaled
/// phase by less than 2^-65, and the scaled phase is a fraction over 5^27 < 2^63 or a smaller
/// power, so the overshoot never reaches the next integer.
class KeyMaker {
 public:
  /// By slot_of(exponent).
  static const std::array<KeyMaker, exponent_count>& all();

  LeadingBits operator()(std::uint64_t digits) const {
    const unsigned place = highest_place(digits);
    const Wide word = digits << (63 - place);
    const std::uint64_t product = high_half(word * high_ + high_half(word * low_));
    const auto carry = static_cast<unsigned>(product >> 63U);
    return {octave_ + place + carry, product >> (1U + carry)};
  }

 private:
  long octave_ = 0;
  std::uint64_t high_ = 0;
  std::uint64_t low_ = 0;
};

}  // namespace consched
