#include "consched/input/values/amount.hpp"

#include <tuple>
#include <utility>

#include "consched/number/wide.hpp"

namespace consched::input {

Amount::Amount(Rational value) : negative_(value.sign() < 0) {
  const mpz_srcptr numerator = mpq_numref(value.raw());
  const mpz_srcptr denominator = mpq_denref(value.raw());
  // Units and other short decimals return to machine words.
  if (mpz_sizeinbase(numerator, 2) <= 32 && mpz_sizeinbase(denominator, 2) <= 32) {
    for (std::uint64_t power = 1; exponent_ >= -9; power *= 10, --exponent_) {
      if (power % mpz_get_ui(denominator) == 0) {
        digits_ = mpz_get_ui(numerator) * (power / mpz_get_ui(denominator));
        return;
      }
    }
  }
  digits_ = UINT64_MAX;
  long_ = std::make_shared<const Rational>(abs(std::move(value)));
}

Rational Amount::rational() const {
  Rational value = long_ ? *long_ : digits_;
  if (!long_ && exponent_ > 0) {
    value *= pow(Rational(10), exponent_);
  } else if (!long_ && exponent_ < 0) {
    value /= pow(Rational(10), -exponent_);
  }
  return negative_ ? -std::move(value) : std::move(value);
}

Amount Amount::general_sum(const Amount& a, const Amount& b) {
  if (a.digits_ == 0 || b.digits_ == 0) {
    return a.digits_ == 0 ? b : a;
  }
  const auto& [fine, coarse] = a.exponent_ <= b.exponent_ ? std::tie(a, b) : std::tie(b, a);
  if (a.fits() && b.fits() && coarse.exponent_ - fine.exponent_ <= 18) {
    Wide digits = coarse.digits_;
    for (int step = fine.exponent_; step < coarse.exponent_; ++step) {
      digits *= 10;
    }
    Amount result = fine;
    result.negative_ = digits >= fine.digits_ ? coarse.negative_ : fine.negative_;
    if (a.negative_ == b.negative_) {
      digits += fine.digits_;
    } else {
      digits = digits >= fine.digits_ ? digits - fine.digits_ : fine.digits_ - digits;
    }
    if (high_half(digits) == 0) {
      result.digits_ = low_half(digits);
      return result;
    }
  }
  return Amount(a.rational() + b.rational());
}

}  // namespace consched::input
