#include "consched/advice/advice.hpp"
#include "consched/number/special/incomplete_gamma.hpp"

namespace consched {
namespace {

/// Γ(1 + x).
Real factorial(const Rational& x) {
  if (x.is_integer()) {
    return x.sign() == 0 ? Real(1) : factorial(x - 1) * x;
  }
  return Real::from_recipe(
      [logarithm = log_gamma(1 + x)](Bits bits) { return exp(logarithm.enclose(bits)); });
}

class Weibull final : public Family {
 public:
  Weibull(const Rational& shape, const Rational& scale)
      : Family({family_text("weibull", {shape, scale}), factorial(1 / shape) * scale}),
        shape_(shape),
        scale_(scale),
        upper_gamma_(1 / shape) {}

  Series log_density(const Series& u) const override {
    const Series v = (u - log(Interval(scale_, u.bits()))) * shape_;
    return v - exp(v) + log(Interval(shape_, u.bits()));
  }

  Interval log_survival(const Interval& t) const override { return -pow(t / scale_, shape_); }

  Interval mean_residual(const Interval& t) const override {
    const Interval y = pow(t / scale_, shape_);
    return y.magnitude() <= 0 ? Family::mean_residual(t) : upper_gamma_.mills(y) * t / (y * shape_);
  }

 private:
  Interval survival_inside(const Interval& t, long /*accuracy*/) const override {
    return exp(-pow(t / scale_, shape_));
  }

  Interval excess_inside(const Interval& t) const override {
    const Interval mean = about().mean.enclose(t.bits());
    const Interval y = pow(t / scale_, shape_);
    if (y.magnitude() < -t.bits()) {
      // y may have underflowed. Up to t the survival function lies between 1 − y and 1.
      return mean - hull(t * (1 - y), t);
    }
    return mean * upper_gamma_(y, t.bits());
  }

  Rational shape_;
  Rational scale_;
  UpperGamma upper_gamma_;
};

}  // namespace

Advice weibull(const Rational& shape, const Rational& scale) {
  require_parameter(shape >= fraction(1, 50) && shape <= 1000000, "shape of weibull",
                    "between 0.02 and 1e6", shape);
  require_parameter(scale.sign() > 0, "scale of weibull", "positive", scale);
  return shape == 1 ? exponential(scale) : Advice(std::make_shared<Weibull>(shape, scale));
}

}  // namespace consched
