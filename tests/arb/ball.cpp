#include "tests/arb/ball.hpp"

#include <acb_calc.h>

namespace consched::arb {

Ball::Ball(const Rational& value) : Ball() {
  fmpq_t exact;  // NOLINT(modernize-avoid-c-arrays): FLINT's types are arrays of one.
  fmpq_init(exact);
  fmpq_set_mpq(exact, value.raw());
  acb_set_fmpq(raw(), exact, working_bits);
  fmpq_clear(exact);
}

Ball& Ball::operator=(const Ball& other) {
  if (this != &other) {
    acb_set(raw(), other.raw());
  }
  return *this;
}

Ball Ball::give_or_take(const Ball& error) const {
  Ball result = *this;
  arb_add_error(acb_realref(result.raw()), acb_realref(error.raw()));
  return result;
}

Interval Ball::interval() const {
  Interval result(working_bits);
  arb_get_interval_mpfr(&result.raw()->left, &result.raw()->right, acb_realref(raw()));
  return result;
}

Ball ball_of(const Radical& value) {
  Ball product(value.coefficient());
  for (const auto& [prime, exponent] : value.roots()) {
    product = product * call(acb_pow, Ball(Rational(prime)), Ball(exponent));
  }
  return product;
}

Ball integral(const Function& function, const Ball& from, const Ball& to, long tolerance) {
  const auto evaluate = [](acb_ptr result, acb_srcptr at, void* context, slong, slong) {
    Ball x;
    acb_set(x.raw(), at);
    acb_set(result, (**static_cast<const Function**>(context))(x).raw());
    return 0;
  };
  mag_struct error;
  mag_init(&error);
  mag_set_ui_2exp_si(&error, 1, tolerance);
  const Function* context = &function;
  Ball result;
  acb_calc_integrate(result.raw(), evaluate, static_cast<void*>(&context), from.raw(), to.raw(),
                     working_bits - 50, &error, nullptr, working_bits);
  mag_clear(&error);
  return result;
}

testing::AssertionResult matches(const Real& value, const Ball& truth, Bits bits) {
  const Interval theirs = truth.interval();
  if (!theirs.is_tight(bits)) {
    return testing::AssertionFailure() << "Arb's ball has width 2^" << theirs.width_magnitude();
  }
  const Interval ours = value.tighten(bits);
  if (!ours.is_tight(bits)) {
    return testing::AssertionFailure() << "the enclosure has width 2^" << ours.width_magnitude();
  }
  for (const Interval& enclosure :
       {ours, value.enclose(12), value.enclose(24), value.enclose(53)}) {
    if (!enclosure.overlaps(theirs)) {
      return testing::AssertionFailure()
             << "at " << enclosure.bits() << " bits the enclosure of " << enclosure.approximate()
             << " misses Arb's value by " << (enclosure - theirs).approximate();
    }
  }
  return testing::AssertionSuccess();
}

}  // namespace consched::arb
