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
        tail_(shape),
        weighted_tail_(shape + 1) {}

  Series log_density(const Series& u) const override {
    const Series v = u - log(Interval(scale_, u.bits()));
    return v * shape_ - exp(v) - log_gamma_.enclose(u.bits());
  }

 private:
  Interval survival_inside(const Interval& t, long accuracy) const override {
    return tail_(t / scale_, accuracy);
  }

  Interval excess_inside(const Interval& t) const override {
    return weighted_tail_(t / scale_, t.bits()) * (shape_ * scale_) -
           t * survival_inside(t, t.bits() + t.magnitude() - mean_octave());
  }

  Rational shape_;
  Rational scale_;
  Real log_gamma_;
  UpperGamma tail_;
  UpperGamma weighted_tail_;
};

}  // namespace

Advice gamma_advice(const Rational& shape, const Rational& scale) {
  require_parameter(shape >= fraction(1, 1000000) && shape <= 1000000, "shape of gamma",
                    "between 1e-6 and 1e6", shape);
  require_parameter(scale.sign() > 0, "scale of gamma", "positive", scale);
  return shape == 1 ? exponential(scale) : Advice(std::make_shared<Gamma>(shape, scale));
}

}  // namespace consched
