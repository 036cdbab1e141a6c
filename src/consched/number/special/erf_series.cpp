#include "consched/number/special/erf_series.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "consched/number/real.hpp"

// With y = 2x²:
//   erf(x)  = (2/√π)·x·e^(−x²)·Σ yⁿ/(2n+1)!!
//   erfc(x) ~ (1/√π)/x·e^(−x²)·Σ (−1)ⁿ(2n−1)!!/yⁿ, with an error below the first term left out.

namespace consched {
namespace {

/// An integer that stands for itself times 2^-point.
class Fixed {
 public:
  /// Room for a product at the usual precisions saves growing it step by step.
  Fixed() { mpz_init2(&value_, 512); }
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

/// e^(−x²)/√π.
Interval bell(const Interval& x_squared) {
  static const Real factor = 1 / sqrt(Real::from_recipe(Interval::pi));
  return exp(-x_squared) * shared_enclosure(factor, x_squared.bits());
}

/// x² within a relative 2^-bits.
Interval squared_to(const Interval& x, Bits bits) {
  Interval result(bits + 1);
  mpfi_sqr(result.raw(), x.raw());
  return result;
}

// (2n+1)!! ≥ (2n/e)ⁿ, and from n ≥ 2x² on each term is at most
// half the last.
Interval erf_series_tail(const Interval& x_squared, unsigned long n) {
  Interval tail(32);
  mpfr_ptr bound = &tail.raw()->right;
  mpfr_mul_ui(bound, &x_squared.raw()->right, 2784, MPFR_RNDU);  // e < 2784/1024
  mpfr_div_ui(bound, bound, 1024 * n, MPFR_RNDU);
  mpfr_pow_ui(bound, bound, n, MPFR_RNDU);
  return ldexp(tail, 1);
}

// By Horner's rule, in blocks that share the powers y⁰ … y^block.
//
// Every step rounds down, and every value is at least 1, so a step loses a relative 2^-point at
// most. y itself has lost 4 of those and yⁿ 5n, so no term loses more than 8n.
Interval erf_series_head(mpfr_srcptr x_squared, unsigned long n, unsigned long point) {
  const auto block = static_cast<unsigned long>(std::sqrt(static_cast<double>(n))) + 1;
  const auto multiply = [point](mpz_ptr product, mpz_srcptr a, mpz_srcptr b) {
    mpz_mul(product, a, b);
    mpz_fdiv_q_2exp(product, product, point);
  };
  Interval result(static_cast<Bits>(point));
  std::vector<Fixed> powers(block + 1);
  mpz_setbit(powers[0], point);
  mpfr_mul_2ui(&result.raw()->left, x_squared, point + 1, MPFR_RNDD);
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
  return result +
         hull(Interval(8), ldexp(result, scale + static_cast<long>(std::bit_width(16 * n))));
}

}  // namespace

Interval erf_series(const Interval& x_squared, unsigned long n, unsigned long point) {
  Interval sum = erf_series_head(&x_squared.raw()->left, n, point);
  sum += erf_series_tail(x_squared, n);
  return sum;
}

Interval erf_by_series(const Interval& x, Bits accuracy) {
  const unsigned long halving = 2 * mpfr_get_ui(&squared_to(x, 32).raw()->right, MPFR_RNDU);
  const double rough = mpfr_get_d(&x.raw()->left, MPFR_RNDN);
  const unsigned long n = std::max(terms_for(rough * rough, accuracy), halving);
  const Bits bits = accuracy + 6 + static_cast<Bits>(std::bit_width(n));
  const Interval x_squared = squared_to(x, bits);
  const Interval sum = erf_series(x_squared, n, static_cast<unsigned long>(bits));
  return ldexp(sum * x.with_bits(bits) * bell(x_squared), 1);
}

Interval erfc_series(const Interval& x, Bits accuracy, Bits bits) {
  constexpr unsigned long guard = 32;
  const unsigned long point = static_cast<unsigned long>(accuracy) + guard;
  Interval scratch = squared_to(x, static_cast<Bits>(point + 18));
  // The terms fall up to this one. The cap keeps the rounding errors within the guard bits.
  const unsigned long last = std::min(mpfr_get_ui(&scratch.raw()->left, MPFR_RNDD), 1UL << 14U);

  // 1/y with 16 more bits, rounded down by less than 2 units, which times 2n + 1 is at most 1.
  mpfr_ptr inverse = &scratch.raw()->right;
  mpfr_ui_div(inverse, 1, inverse, MPFR_RNDD);
  mpfr_mul_2ui(inverse, inverse, point + 15, MPFR_RNDD);
  Fixed ratio;
  mpfr_get_z(ratio, inverse, MPFR_RNDD);

  // A step shrinks the term's error and adds less than 2 units, so the n-th is off by less than 2n.
  Fixed term;
  Fixed total;
  mpz_setbit(term, point);
  unsigned long n = 0;
  for (; n < last && mpz_sizeinbase(term, 2) > guard - 4; ++n) {
    (n % 2 == 0 ? mpz_add : mpz_sub)(total, total, term);
    mpz_mul_ui(term, term, 2 * n + 1);
    mpz_mul(term, term, ratio);
    mpz_fdiv_q_2exp(term, term, point + 16);
  }
  mpz_add_ui(term, term, n * (n + 1));
  Interval sum(bits);
  mpz_sub(ratio, total, term);
  mpz_add(total, total, term);
  mpfi_interv_z(sum.raw(), ratio, total);
  return ldexp(std::move(sum), -static_cast<long>(point));
}

Interval erfc_by_asymptotics(const Interval& x, Bits accuracy) {
  const Interval x_squared = squared_to(x, accuracy + 2 * x.magnitude() + 4);
  const Bits bits = x_squared.bits();
  return erfc_series(x, accuracy, bits) * bell(x_squared) / x.with_bits(bits);
}

}  // namespace consched
