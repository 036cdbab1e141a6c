#include "consched/advice/advice.hpp"

#include <algorithm>
#include <utility>

#include "consched/number/print.hpp"

namespace consched {
namespace {

Real family_chance(const FamilyPointer& family, const Rational& time) {
  if (const auto exact = family->exact_survival(time)) {
    return *exact;
  }
  return Real::from_recipe([family, time](Bits bits) {
    const Interval logarithm = family->log_survival(Interval(time, bits));
    return exp(min(logarithm, Interval(bits)));
  });
}

Real chance(const Advice& advice, const Rational& time, bool inclusive) {
  std::vector<Real> terms;
  if (const Points* points = advice.points()) {
    const std::size_t rank = inclusive ? points->rank(time) : points->rank_after(time);
    terms.push_back(advice.points_weight() *
                    (rank == 0 ? 1 : points->from(Quantity::weight, rank)));
  }
  for (const auto& [weight, family] : advice.components()) {
    if (inclusive || family->about().latest != time) {
      terms.push_back(weight * family_chance(family, time));
    }
  }
  return sum(terms);
}

}  // namespace

Advice::Advice(Points points) : points_(std::move(points)), points_weight_(1) {}
Advice::Advice(FamilyPointer family) : components_{{1, std::move(family)}} {}

Real Advice::mean() const {
  std::vector<Real> terms;
  if (points_) {
    terms.push_back(points_weight_ * points_->from(Quantity::moment, 0));
  }
  for (const Component& component : components_) {
    terms.push_back(component.weight * component.family->about().mean);
  }
  return sum(terms);
}

Rational Advice::earliest() const {
  Rational least = points_ ? points_->earliest() : components_.front().family->about().earliest;
  for (const Component& component : components_) {
    least = std::min(least, component.family->about().earliest);
  }
  return least;
}

std::optional<Rational> Advice::latest() const {
  Rational most = points_ ? points_->latest() : Rational();
  for (const Component& component : components_) {
    const auto& end = component.family->about().latest;
    if (!end) {
      return std::nullopt;
    }
    most = std::max(most, *end);
  }
  return most;
}

std::string Advice::text() const {
  if (spell_) {
    return spell_();
  }
  const auto share = [](const Real& weight) {
    return to_exact_text(weight.rational().value_or(0));
  };
  if (const Points* whole = discrete()) {
    return whole->text();
  }
  if (!points_ && components_.size() == 1) {
    return components_.front().family->about().text;
  }
  std::string result = "mix(";
  if (points_) {
    result += share(points_weight_) + ":" + points_->text() + ",";
  }
  for (const Component& component : components_) {
    result += share(component.weight) + ":" + component.family->about().text + ",";
  }
  result.back() = ')';
  return result;
}

Real chance_from(const Advice& advice, const Rational& time) { return chance(advice, time, true); }
Real chance_after(const Advice& advice, const Rational& time) {
  return chance(advice, time, false);
}

}  // namespace consched
