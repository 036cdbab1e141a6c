#pragma once

#include <compare>
#include <cstdint>
#include <memory>

#include "consched/advice/points/points.hpp"
#include "consched/number/rational.hpp"

namespace consched::input {

/// An exact number: ±digits·10^exponent in machine words for as long as it fits, else a Rational.
class Amount {
 public:
  Amount(long whole = 0)
      : digits_(whole < 0 ? -static_cast<std::uint64_t>(whole) : static_cast<std::uint64_t>(whole)),
        negative_(whole < 0) {}
  Amount(Decimal value) : digits_(value.digits), exponent_(value.exponent) {}
  explicit Amount(Rational value);

  int sign() const { return digits_ == 0 ? 0 : (negative_ ? -1 : 1); }
  bool fits() const { return !long_; }
  /// The absolute value, if it fits.
  Decimal decimal() const { return {digits_, exponent_}; }
  Rational rational() const;

  Amount operator-() const {
    Amount result = *this;
    result.negative_ = !negative_;
    return result;
  }

  friend Amount operator+(const Amount& a, const Amount& b) {
    // Below 2^62 the sum of two signed values cannot overflow.
    if (a.exponent_ != b.exponent_ || (a.digits_ | b.digits_) >> 62U != 0) {
      return general_sum(a, b);
    }
    Amount result(a.small() + b.small());
    result.exponent_ = a.exponent_;
    return result;
  }

  friend Amount operator*(const Amount& a, const Amount& b) {
    Amount result;
    if (a.long_ || b.long_ || __builtin_mul_overflow(a.digits_, b.digits_, &result.digits_)) {
      return Amount(a.rational() * b.rational());
    }
    result.exponent_ = a.exponent_ + b.exponent_;
    result.negative_ = a.negative_ != b.negative_;
    return result;
  }

  friend Amount operator-(const Amount& a, const Amount& b) { return a + -b; }
  friend bool operator==(const Amount& a, const Amount& b) { return (a - b).sign() == 0; }
  friend auto operator<=>(const Amount& a, const Amount& b) { return (a - b).sign() <=> 0; }

 private:
  long small() const { return static_cast<long>(digits_) * (negative_ ? -1 : 1); }
  static Amount general_sum(const Amount& a, const Amount& b);

  /// All ones beside long_, which holds the absolute value.
  std::uint64_t digits_ = 0;
  int exponent_ = 0;
  bool negative_ = false;
  std::shared_ptr<const Rational> long_;
};

}  // namespace consched::input
