#include "consched/advice/advice.hpp"

namespace consched {
namespace {

class Uniform final : public Family {
 public:
  Uniform(const Rational& low, const Rational& high)
      : Family({family_text("uniform", {low, high}), (low + high) / 2, low, high}),
        high_(high),
        width_(high - low) {}

  Series log_density(const Series& u) const override { return u - log(Interval(width_, u.bits())); }

  std::optional<Real> exact_geometric_sum(const Radical& phase,
                                          GeometricTimes indices) const override {
    return (Real(phase * high_) * indices.geometric_sum(1) -
            Real(phase * phase) * indices.geometric_sum(2)) /
           width_;
  }

  std::optional<Rational> exact_excess(const Rational& t) const override {
    return (high_ - t) * (high_ - t) / (2 * width_);
  }

  FamilyPointer moved_member(const Rational& from, const Rational& offset) const override {
    return std::make_shared<Uniform>(from + offset, high_ + offset);
  }

 private:
  Interval survival_inside(const Interval& t, long /*accuracy*/) const override {
    return (high_ - t) / width_;
  }

  Interval excess_inside(const Interval& t) const override {
    return square(high_ - t) / (2 * width_);
  }

  std::optional<Real> exact_survival_inside(const Radical& t) const override {
    return (Real(high_) - t) / width_;
  }

  Rational high_;
  Rational width_;
};

}  // namespace

Advice uniform(const Rational& low, const Rational& high) {
  require_parameter(low.sign() >= 0, "lower end of uniform", "at least 0", low);
  require_parameter(high > low, "upper end of uniform", "above the lower end", high);
  return Advice(std::make_shared<Uniform>(low, high));
}

}  // namespace consched
