#include "consched/advice/advice.hpp"

namespace consched {
namespace {

class Pareto final : public Family {
 public:
  Pareto(const Rational& alpha, const Rational& minimum)
      : Family({.text = family_text("pareto", {alpha, minimum}),
                .mean = alpha * minimum / (alpha - 1),
                .earliest = minimum,
                .power_tail = alpha}),
        alpha_(alpha) {}

  Series log_density(const Series& u) const override {
    return (u - log(Interval(about().earliest, u.bits()))) * -alpha_ +
           log(Interval(alpha_, u.bits()));
  }

 private:
  Interval survival_inside(const Interval& t, long /*accuracy*/) const override {
    return pow(about().earliest / t, alpha_);
  }

  Interval excess_inside(const Interval& t) const override {
    return pow(about().earliest / t, alpha_ - 1) * (about().earliest / (alpha_ - 1));
  }

  Rational alpha_;
};

}  // namespace

Advice pareto(const Rational& alpha, const Rational& minimum) {
  require_parameter(alpha > 1, "alpha of pareto",
                    "above 1 (otherwise the mean is infinite and no consistency is defined)",
                    alpha);
  require_parameter(alpha >= 1 + fraction(1, 1000000000) && alpha <= 1000000, "alpha of pareto",
                    "between 1.000000001 and 1e6", alpha);
  require_parameter(minimum.sign() > 0, "minimum of pareto", "positive", minimum);
  return Advice(std::make_shared<Pareto>(alpha, minimum));
}

}  // namespace consched
