#include "consched/advice/advice.hpp"

namespace consched {
namespace {

class Exponential final : public Family {
 public:
  explicit Exponential(const Rational& mean)
      : Family({family_text("exponential", {mean}), mean}), mean_(mean) {}

  Series log_density(const Series& u) const override {
    const Series v = u - log(Interval(mean_, u.bits()));
    return v - exp(v);
  }

  Interval log_survival(const Interval& t) const override { return -(t / mean_); }
  Interval mean_residual(const Interval& t) const override { return {mean_, t.bits()}; }

  FamilyPointer moved_member(const Rational& from, const Rational& offset) const override {
    return from.sign() > 0 ? moved(shared_from_this(), 0, from + offset) : nullptr;
  }

 private:
  Interval survival_inside(const Interval& t, long /*accuracy*/) const override {
    return exp(-(t / mean_));
  }

  Interval excess_inside(const Interval& t) const override { return exp(-(t / mean_)) * mean_; }

  Rational mean_;
};

}  // namespace

Advice exponential(const Rational& mean) {
  require_parameter(mean.sign() > 0, "mean of exponential", "positive", mean);
  return Advice(std::make_shared<Exponential>(mean));
}

}  // namespace consched
