#include "consched/schedule/growth.hpp"

#include <fmt/format.h>

#include "consched/support/error.hpp"

namespace consched {

Growth::Growth() {
  static const Growth doubling{Platform()};
  *this = doubling;
}

Growth::Growth(Platform platform)
    : Growth(platform,
             pow(Radical(fraction(platform.processors + platform.problems, platform.problems)),
                 fraction(1, platform.team().processors))) {}

Growth::Growth(Platform platform, const Radical& base) {
  if (base < Radical(fraction(10001, 10000)) || base > Radical(1000000)) {
    throw InputError("the base must be from 1.0001 to 1e6, but is " + base.str());
  }
  const Platform team = platform.team();
  const std::optional<Rational> cycle = pow(base, team.processors).rational();
  if (!cycle) {
    throw InputError(fmt::format(
        "the base {} would give contracts whose lengths cannot be held exactly; {}", base.str(),
        team.processors == 1 ? "give a fraction or a decimal"
                             : fmt::format("its power {} must be rational", team.processors)));
  }
  const Rational share = 1 - 1 / *cycle;
  parts_ = std::make_shared<Parts>(
      platform, base, pow(base, team.problems) / share, share, base == Radical(2),
      Real::from_recipe([base](Bits bits) { return base.enclose(bits); }), log(base.enclose(96)));
}

Radical Growth::times(const Radical& value, long exponent) const {
  return doubles() ? ldexp(value, exponent) : value * pow(base(), exponent);
}

Interval Growth::times(const Interval& value, long exponent) const {
  if (doubles()) {
    return ldexp(value, exponent);
  }
  // The power multiplies the base's relative error by its exponent.
  Interval power = parts_->enclosed_base.enclose(value.bits() + 32);
  mpfr_pow_si(&power.raw()->left, &power.raw()->left, std::abs(exponent), MPFR_RNDD);
  mpfr_pow_si(&power.raw()->right, &power.raw()->right, std::abs(exponent), MPFR_RNDU);
  return (exponent < 0 ? value / power : value * power).with_bits(value.bits());
}

long Growth::period(const Radical& value) const {
  if (doubles()) {
    return octave(value);
  }
  // The enclosure is far narrower than 1, so it leaves at most one whole number in doubt.
  const Interval place = log(value.enclose(96)) / parts_->log_base;
  const long most = floor(place.upper()).to_long();
  return place.lower() >= most || value >= pow(base(), most) ? most : most - 1;
}

}  // namespace consched
