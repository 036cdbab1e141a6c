#pragma once

// Arb's complex balls as values, its integrator, and the comparison with the product's enclosures.

// FLINT 3 declares its conversions only if GMP and MPFR come first.
#include <mpfr.h>
// Then Arb.
#include <acb.h>
#include <flint/fmpq.h>
#include <gtest/gtest.h>

#include <functional>

#include "consched/number/real.hpp"

namespace consched::arb {

/// Both sides of a comparison must have this relative accuracy.
constexpr Bits compared_bits = 1000;
constexpr Bits working_bits = 1150;

class Ball {
 public:
  Ball() { acb_init(&value_); }
  Ball(const Rational& value);
  Ball(int value) : Ball(Rational(value)) {}
  Ball(const Ball& other) : Ball() { acb_set(&value_, &other.value_); }
  Ball& operator=(const Ball& other);
  ~Ball() { acb_clear(&value_); }

  /// The ball widened by the size of `error`.
  Ball give_or_take(const Ball& error) const;
  /// Of the real part.
  Interval interval() const;

  acb_srcptr raw() const { return &value_; }
  acb_ptr raw() { return &value_; }

 private:
  acb_struct value_{};
};

/// Calls an Arb function that takes the result first and the precision last.
template <typename Function, typename... Balls>
Ball call(Function function, const Balls&... arguments) {
  Ball result;
  function(result.raw(), arguments.raw()..., working_bits);
  return result;
}

inline Ball operator+(const Ball& a, const Ball& b) { return call(acb_add, a, b); }
inline Ball operator-(const Ball& a, const Ball& b) { return call(acb_sub, a, b); }
inline Ball operator*(const Ball& a, const Ball& b) { return call(acb_mul, a, b); }
inline Ball operator/(const Ball& a, const Ball& b) { return call(acb_div, a, b); }
inline Ball exp(const Ball& x) { return call(acb_exp, x); }
inline Ball ln(const Ball& x) { return call(acb_log, x); }
inline Ball root(const Ball& x) { return call(acb_sqrt, x); }
Ball ball_of(const Radical& value);

using Function = std::function<Ball(const Ball&)>;

/// The integral of a meromorphic function along the real line, aiming at an error of 2^tolerance.
Ball integral(const Function& function, const Ball& from, const Ball& to, long tolerance = -1080);

/// Both are accurate to so many bits, and they overlap. The product's coarse enclosures must meet
/// the ball too: a bound that is rounded inward or lacks a tail shows only there.
testing::AssertionResult matches(const Real& value, const Ball& truth, Bits bits = compared_bits);

}  // namespace consched::arb
