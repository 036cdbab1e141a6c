#include "consched/number/special/erfc.hpp"

#include <algorithm>
#include <cstdint>

#include "consched/number/special/erf_series.hpp"

namespace consched {
namespace {

/// A d with e^(−x²) ≤ 2^-d, which bounds erfc(x) too when x ≥ 0. It uses log₂ e > 94548/2^16.
long gaussian_decay(mpfr_srcptr x) {
  constexpr long most = 1L << 29;
  if (mpfr_regular_p(x) == 0) {
    return mpfr_inf_p(x) != 0 ? most : 0;
  }
  const long exponent = mpfr_get_exp(x);
  if (exponent < 0 || exponent > 15) {
    return exponent < 0 ? 0 : most;
  }
  // |x| ≥ leading·2^(exponent − 23), and the product below stays under 2^63.
  const auto* limbs = static_cast<const mp_limb_t*>(mpfr_custom_get_significand(x));
  const std::uint64_t leading =
      limbs[(mpfr_get_prec(x) - 1) / GMP_NUMB_BITS] >> (GMP_NUMB_BITS - 23);
  return std::min(static_cast<long>(leading * leading * 94548 >> (62 - 2 * exponent)), most);
}

Interval below_accuracy(long accuracy) {
  Interval bound(8);
  mpfr_set_ui_2exp(&bound.raw()->right, 1, -std::max(accuracy, 0L), MPFR_RNDU);
  return bound;
}

/// For a one-point interval that is at least 0.
Interval erfc_at(const Interval& point, long accuracy) {
  const long decay = gaussian_decay(&point.raw()->left);
  if (decay >= accuracy) {
    return below_accuracy(accuracy);
  }
  const Bits needed = std::clamp(accuracy - decay + 2, 8L, std::max(point.bits(), 8L));
  if (decay >= needed) {
    return erfc_by_asymptotics(point, needed);
  }
  const Bits bits = needed + decay + 4;
  return 1 - (mpfr_cmp_ui(&point.raw()->left, 1) >= 0 ? erf_by_series(point, bits)
                                                      : at_lower_end(mpfr_erf, point, bits));
}

Interval erfc_of_positive(const Interval& x, long accuracy) {
  Interval result = erfc_at(x.lower_end(), accuracy).with_bits(x.bits());
  if (x.width_magnitude() > -20) {
    return hull(result, erfc_at(x.upper_end(), accuracy)).with_bits(x.bits());
  }
  // On a narrow interval one evaluation does: |erfc′(x)| < 2·e^(−x²).
  MPFR_DECL_INIT(fall, 32);
  mpfr_sub(fall, &x.raw()->right, &x.raw()->left, MPFR_RNDU);
  mpfr_mul_2si(fall, fall, 1 - gaussian_decay(&x.raw()->left), MPFR_RNDU);
  mpfr_ptr least = &result.raw()->left;
  mpfr_sub(least, least, fall, MPFR_RNDD);
  if (mpfr_sgn(least) <= 0) {
    mpfr_set_zero(least, 1);
  }
  return result;
}

}  // namespace

Interval erfc(const Interval& x, long accuracy) {
  if (!x.is_bounded()) {
    return hull(Interval(x.bits()), Interval(2, x.bits()));
  }
  if (mpfi_is_nonneg(x.raw()) != 0) {
    return erfc_of_positive(x, accuracy);
  }
  if (mpfi_is_nonpos(x.raw()) != 0) {
    return 2 - erfc_of_positive(-x, accuracy);
  }
  return hull(erfc(x.lower_end(), accuracy), erfc(x.upper_end(), accuracy));
}

Interval gaussian(const Interval& x, long accuracy) {
  const Interval size = abs(x);
  const long decay = gaussian_decay(&size.raw()->left);
  if (decay >= accuracy) {
    return below_accuracy(accuracy);
  }
  const Bits needed = accuracy - decay + 2 * std::clamp(size.magnitude(), 0L, 32L) + 8;
  return exp(-square(size.with_bits(std::min(needed, x.bits()))));
}

}  // namespace consched
