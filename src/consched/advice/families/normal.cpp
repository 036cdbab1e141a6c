#include "consched/advice/advice.hpp"
#include "consched/advice/families/gaussian.hpp"

namespace consched {
namespace {

/// The normal distribution conditioned on being positive.
class Normal final : public Family {
 public:
  /// `kept` is the mass on the positive side, which is at least 2^-lost.
  Normal(const Rational& centre, const Rational& sigma, const Real& kept, long lost)
      : Family({family_text("normal", {centre, sigma}),
                Real::from_recipe([centre, sigma, kept, lost](Bits bits) {
                  const Interval cut(centre / sigma, bits);
                  return gaussian_density(cut, bits + lost + 8) * sigma / kept.enclose(bits) +
                         centre;
                })}),
        centre_(centre),
        sigma_(sigma),
        kept_(kept),
        lost_(lost),
        log_scale_(log(Real::from_recipe(gaussian_normaliser) * sigma * kept)) {}

  Series log_density(const Series& u) const override {
    const Series z = (exp(u) - Interval(centre_, u.bits())) * (1 / sigma_);
    Series z_squared = z * z;
    z_squared[0] = square(z[0]);
    return u - z_squared * fraction(1, 2) - log_scale_.enclose(u.bits());
  }

  Interval log_survival(const Interval& t) const override {
    return log_gaussian_tail((t - centre_) / sigma_) - log(kept_.enclose(t.bits()));
  }

  Interval mean_residual(const Interval& t) const override {
    const Interval z = (t - centre_) / sigma_;
    return (1 / gaussian_mills(z) - z) * sigma_;
  }

 private:
  Interval survival_inside(const Interval& t, long accuracy) const override {
    return gaussian_tail((t - centre_) / sigma_, accuracy + lost_) / kept_.enclose(t.bits());
  }

  Interval excess_inside(const Interval& t) const override {
    const Interval z = (t - centre_) / sigma_;
    const long accuracy = t.bits() + lost_ + std::max(t.magnitude() - mean_octave(), 0L) + 8;
    return (gaussian_density(z, accuracy) - z * gaussian_tail(z, accuracy)) * sigma_ /
           kept_.enclose(t.bits());
  }

  Rational centre_;
  Rational sigma_;
  Real kept_;
  long lost_;
  Real log_scale_;
};

}  // namespace

Advice normal(const Rational& centre, const Rational& sigma) {
  require_parameter(sigma.sign() > 0, "sigma of normal", "positive", sigma);
  const Rational cut = -centre / sigma;
  require_parameter(cut <= 100, "m of normal", "at least -100 sigma", centre);
  // P(N ≥ z) > 2^-(3z²/4 + 8) for 0 ≤ z ≤ 100. This only steers the precision.
  const long lost = cut.sign() > 0 ? ceil(cut * cut * fraction(3, 4)).to_long() + 8 : 1;
  const Real kept = Real::from_recipe(
      [cut, lost](Bits bits) { return gaussian_tail(Interval(cut, bits), bits + lost); });
  return Advice(std::make_shared<Normal>(centre, sigma, kept, lost));
}

}  // namespace consched
