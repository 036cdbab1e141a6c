#include "consched/advice/advice.hpp"
#include "consched/advice/families/gaussian.hpp"

namespace consched {
namespace {

class Lognormal final : public Family {
 public:
  Lognormal(const Rational& mu, const Rational& sigma)
      : Family({family_text("lognormal", {mu, sigma}), Real::from_recipe([mu, sigma](Bits bits) {
                  return exp(Interval(mu + sigma * sigma / 2, bits));
                })}),
        mu_(mu),
        sigma_(sigma),
        log_scale_(log(Real::from_recipe(gaussian_normaliser) * sigma)) {}

  Series log_density(const Series& u) const override {
    const Series z = (u - Interval(mu_, u.bits())) * (1 / sigma_);
    Series z_squared = z * z;
    z_squared[0] = square(z[0]);
    return z_squared * fraction(-1, 2) - log_scale_.enclose(u.bits());
  }

  Interval log_survival(const Interval& t) const override {
    return log_gaussian_tail((log(t) - mu_) / sigma_);
  }

  Interval mean_residual(const Interval& t) const override {
    const Interval z = (log(t) - mu_) / sigma_;
    return less(Interval(), z) == Truth::yes
               ? (gaussian_mills(z - sigma_) / gaussian_mills(z) - 1) * t
               : Family::mean_residual(t);
  }

 private:
  Interval survival_inside(const Interval& t, long accuracy) const override {
    return gaussian_tail((log(t) - mu_) / sigma_, accuracy);
  }

  Interval excess_inside(const Interval& t) const override {
    const Interval z = (log(t) - mu_) / sigma_;
    return about().mean.enclose(t.bits()) * gaussian_tail(z - sigma_, t.bits()) -
           t * gaussian_tail(z, t.bits() + t.magnitude() - mean_octave());
  }

  Rational mu_;
  Rational sigma_;
  Real log_scale_;
};

}  // namespace

Advice lognormal(const Rational& mu, const Rational& sigma) {
  require_parameter(sigma.sign() > 0 && sigma <= 20, "sigma of lognormal",
                    "positive and at most 20 (it is that of the logarithm)", sigma);
  require_parameter(abs(mu) <= 1000, "mu of lognormal",
                    "between -1000 and 1000 (it is the mean of the logarithm)", mu);
  return Advice(std::make_shared<Lognormal>(mu, sigma));
}

}  // namespace consched
