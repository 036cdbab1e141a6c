#include "consched/advice/advice.hpp"
#include "consched/number/special/incomplete_gamma.hpp"

namespace consched {
namespace {

class Gamma final : public Family {
 public:
  Gamma(const Rational& shape, const Rational& scale)
      : Family({family_text("gamma", {shape, scale}), shape * scale}),
        shape_(shape),
        scale_(scale),
        log_gamma_(log_gamma(shape)),
        tail_(shape) {}

  Series log_density(const Series& u) const override {
    const Series v = u - log(Interval(scale_, u.bits()));
    return v * shape_ - exp(v) - log_gamma_.enclose(u.bits());
  }

  Interval log_survival(const Interval& t) const override { return tail_.logarithm(t / scale_); }

  Interval mean_residual(const Interval& t) const override {
    const Interval x = t / scale_;
    return (shape_ - x + x / tail_.mills(x)) * scale_;
  }

 private:
  Interval survival_inside(const Interval& t, long accuracy) const override {
    return tail_(t / scale_, accuracy);
  }

  Interval excess_inside(const Interval& t) const override {
    const Interval x = t / scale_;
    const Interval tail = tail_(x, t.bits() + std::max(t.magnitude() - mean_octave(), 0L));
    return ((shape_ - x) * tail + x * tail_.density(x)) * scale_;
  }

  Rational shape_;
  Rational scale_;
  Real log_gamma_;
  UpperGamma tail_;
};

}  // namespace

Advice gamma_advice(const Rational& shape, const Rational& scale) {
  require_parameter(shape >= fraction(1, 1000000) && shape <= 1000000, "shape of gamma",
                    "between 1e-6 and 1e6", shape);
  require_parameter(scale.sign() > 0, "scale of gamma", "positive", scale);
  return shape == 1 ? exponential(scale) : Advice(std::make_shared<Gamma>(shape, scale));
}

}  // namespace consched
