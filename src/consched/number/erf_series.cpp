#include "consched/number/erf_series.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

// erf(x) = (2/√π)·x·e^(−x²)·Σ yⁿ/(2n+1)!! with y = 2x².

namespace consched {
namespace {

/// An integer that stands for itself times 2^-point.
class Fixed {
 public:
  Fixed() { mpz_init(&value_); }
  Fixed(const Fixed&) = delete;
  Fixed& operator=(const Fixed&) = delete;
  ~Fixed() { mpz_clear(&value_); }
  operator mpz_ptr() { return &value_; }

 private:
  __mpz_struct value_{};
};

/// A guess at the number of terms. A poor one only widens the enclosure.
unsigned long terms_for(double x_squared, Bits accuracy) {
  const double target = static_cast<double>(accuracy + 8) * std::numbers::ln2 - x_squared;
  double n = 8 * x_squared + static_cast<double>(accuracy);
  for (int step = 0; step < 4; ++step) {
    // Newton's method on n·ln(n/(e·x²)) = target, from above.
    n = (target + n) / std::log(n / x_squared);
  }
  return static_cast<unsigned long>(n) + 2;
}

/// Bounds the terms from the n-th on. (2n+1)!! ≥ (2n/e)ⁿ, and from n ≥ 2x² on each term is at most
/// half the last.
Interval series_tail(const Interval& x_squared, unsigned long n) {
  Interval tail(32);
  mpfr_ptr bound = &tail.raw()->right;
  mpfr_mul_ui(bound, &x_squared.raw()->right, 2784, MPFR_RNDU);  // e < 2784/1024
  mpfr_div_ui(bound, bound, 1024 * n, MPFR_RNDU);
  mpfr_pow_ui(bound, bound, n, MPFR_RNDU);
  return ldexp(tail, 1);
}

/// The first n terms by Horner's rule, in blocks that share the powers y⁰ … y^block.
///
/// Every step rounds down, and every value is at least 1, so a step loses a relative 2^-point at
/// most. A term passes through fewer than 8n such losses, those inside its power of y included.
Interval series_head(mpfr_srcptr y, unsigned long n, unsigned long point) {
  const auto block = static_cast<unsigned long>(std::sqrt(static_cast<double>(n))) + 1;
  const auto multiply = [point](mpz_ptr product, mpz_srcptr a, mpz_srcptr b) {
    mpz_mul(product, a, b);
    mpz_fdiv_q_2exp(product, product, point);
  };
  Interval result(static_cast<Bits>(point));
  std::vector<Fixed> powers(block + 1);
  mpz_setbit(powers[0], point);
  mpfr_mul_2ui(&result.raw()->left, y, point, MPFR_RNDD);
  mpfr_get_z(powers[1], &result.raw()->left, MPFR_RNDD);
  for (std::size_t j = 2; j <= block; ++j) {
    multiply(powers[j], powers[j / 2], powers[j - j / 2]);
  }

  // The sum so far is total/divisor. Divisions wait until the divisor fills a word.
  Fixed total;
  unsigned long divisor = 1;
  const unsigned long largest_divisor = ULONG_MAX / (2 * n + 1);
  unsigned long place = (n - 1) % block;
  for (unsigned long k = n; k-- > 0; --place) {
    if (divisor > largest_divisor) {
      mpz_fdiv_q_ui(total, total, divisor);
      divisor = 1;
    }
    divisor *= 2 * k + 3;
    mpz_addmul_ui(total, powers[place], divisor);
    if (place == 0 && k > 0) {
      multiply(total, total, powers[block]);
      place = block;
    }
  }
  mpz_fdiv_q_ui(total, total, divisor);
  mpfi_set_z(result.raw(), total);
  const auto scale = -static_cast<long>(point);
  result = ldexp(std::move(result), scale);
  return result + hull(Interval(8), ldexp(result, scale + static_cast<long>(std::bit_width(16 * n))));
}

}  // namespace

Interval erf_by_series(const Interval& x, Bits accuracy) {
  const double rough = x.approximate();
  const unsigned long n =
      std::max(terms_for(rough * rough, accuracy), 2 * mpfr_get_ui(&square(x).raw()->right, MPFR_RNDU));
  const Bits bits = accuracy + 8 + static_cast<Bits>(std::bit_width(n));
  // y is the lower end of this exactly enough: it is two more of the losses counted for each power.
  const Interval x_squared = square(x.with_bits(std::max(bits + 2, x.bits()))).with_bits(bits + 2);
  const Interval sum =
      series_head(&ldexp(x_squared, 1).raw()->left, n, static_cast<unsigned long>(bits)) +
      series_tail(x_squared, n);
  return ldexp(sum * x.with_bits(bits) * exp(-x_squared) / sqrt(Interval::pi(bits)), 1);
}

}  // namespace consched
