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

  Interval log_survival(const Interval& t) const override {
    return log(about().earliest / t) * alpha_;
  }

  Interval mean_residual(const Interval& t) const override { return t / (alpha_ - 1); }

  std::optional<Real> exact_geometric_sum(const Radical& phase,
                                          GeometricTimes indices) const override {
    if (alpha_.is_integer() && indices.first) {
      const long first = *indices.first;
      const Radical t = phase * pow(indices.base, first);
      const GeometricTimes later{
          0, indices.last ? std::optional(*indices.last - first) : std::nullopt, indices.base};
      if (const auto chance = exact_survival(t);
          chance && later.last.value_or(0) * alpha_ < 65536) {
        return Real(t) * later.geometric_sum(1 - alpha_.to_long()) * *chance;
      }
    }
    return Family::exact_geometric_sum(phase, indices);
  }

  std::optional<Rational> exact_excess(const Rational& t) const override {
    const auto chance = exact_power(about().earliest / t, alpha_);
    return chance ? (*chance * (t / (alpha_ - 1))).rational() : std::nullopt;
  }

  FamilyPointer moved_member(const Rational& from, const Rational& offset) const override {
    return from > about().earliest ? moved(std::make_shared<Pareto>(alpha_, from), from, offset)
                                   : nullptr;
  }

 private:
  std::optional<Real> exact_survival_inside(const Radical& t) const override {
    return exact_power(Radical(about().earliest) / t, alpha_);
  }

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
