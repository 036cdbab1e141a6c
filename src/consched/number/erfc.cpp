#include "consched/number/erfc.hpp"

#include <algorithm>

#include "consched/number/erf_series.hpp"

namespace consched {
namespace {

/// A d with e^(−x²) ≤ 2^-d, which bounds erfc(x) too when x ≥ 0. It uses log₂ e > 23/16.
long gaussian_decay(mpfr_srcptr x) {
  MPFR_DECL_INIT(exponent, 32);
  mpfr_sqr(exponent, x, MPFR_RNDD);
  mpfr_mul_ui(exponent, exponent, 23, MPFR_RNDD);
  mpfr_div_2ui(exponent, exponent, 4, MPFR_RNDD);
  return std::min(mpfr_get_si(exponent, MPFR_RNDD), 1L << 29);
}

Interval erfc_at(const Interval& point, long accuracy) {
  mpfr_srcptr x = &point.raw()->left;
  if (mpfr_sgn(x) < 0) {
    return 2 - erfc_at(-point, accuracy).with_bits(point.bits());
  }
  const long decay = gaussian_decay(x);
  if (decay >= accuracy) {
    return hull(Interval(point.bits()), ldexp(Interval(1, 8), -std::max(accuracy, 0L)));
  }
  const Bits needed = std::clamp(accuracy - decay + 2, 8L, std::max(point.bits(), 8L));
  // mpfr_erfc is fast once its asymptotic series reaches the precision.
  if (decay > needed + 24) {
    return at_lower_end(mpfr_erfc, point, needed);
  }
  const Bits bits = needed + decay + 8;
  return 1 - (mpfr_cmp_ui(x, 1) >= 0 ? erf_by_series(point, bits) : at_lower_end(mpfr_erf, point, bits));
}

}  // namespace

Interval erfc(const Interval& x, long accuracy) {
  if (!x.is_bounded()) {
    return hull(Interval(x.bits()), Interval(2, x.bits()));
  }
  const Interval highest = erfc_at(x.lower_end(), accuracy).with_bits(x.bits());
  if (x.width_magnitude() > -20) {
    return hull(highest, erfc_at(x.upper_end(), accuracy)).with_bits(x.bits());
  }
  // On a narrow interval one evaluation does: |erfc′(x)| < 2·e^(−x²).
  const long steepness = 1 - gaussian_decay(&abs(x).raw()->left);
  const Interval fall = ldexp(x.upper_end() - x.lower_end(), steepness);
  return max(hull(highest - fall, highest), Interval(x.bits()));
}

}  // namespace consched
