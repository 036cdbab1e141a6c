#include "consched/advice/advice.hpp"

namespace consched {
namespace {

/// μ_D. With t the finish time in [D, 2D), the expected profit is t/4 + (t/4)(2D/t − 1) = D/2.
class Hardest final : public Family {
 public:
  explicit Hardest(const Rational& scale)
      : Family({.text = family_text("hardest", {scale}),
                .mean = Real(2 * scale) * Real::ln2(),
                .earliest = scale,
                .latest = 2 * scale,
                .flat_profit = scale / 2}),
        end_(2 * scale) {}

  Series log_density(const Series& u) const override {
    return u * Rational(-1) + log(Interval(end_, u.bits()));
  }

 private:
  Interval survival_inside(const Interval& t, long /*accuracy*/) const override {
    return end_ / t - 1;
  }

  Interval excess_inside(const Interval& t) const override {
    return log(end_ / t) * end_ - (end_ - t);
  }

  std::optional<Real> exact_survival_inside(const Radical& t) const override {
    return Real(end_) / t - 1;
  }

  Rational end_;
};

}  // namespace

Advice hardest(const Rational& scale) {
  require_parameter(scale.sign() > 0, "D of hardest", "positive", scale);
  return Advice(std::make_shared<Hardest>(scale));
}

}  // namespace consched
