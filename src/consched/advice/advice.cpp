#include "consched/advice/advice.hpp"

#include <algorithm>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

Advice::Advice(Points points) : points_(std::move(points)), points_weight_(1) {}
Advice::Advice(FamilyPointer family) : components_{{1, std::move(family)}} {}

Real Advice::mean() const {
  std::vector<Real> terms;
  if (points_) {
    terms.emplace_back(points_weight_ * points_->mean());
  }
  for (const Component& component : components_) {
    terms.push_back(Real(component.weight) * component.family->about().mean);
  }
  return sum(terms);
}

std::string Advice::text() const {
  if (const Points* whole = discrete()) {
    return whole->text();
  }
  if (!points_ && components_.size() == 1) {
    return components_.front().family->about().text;
  }
  std::string result = "mix(";
  if (points_) {
    result += to_exact_text(points_weight_) + ":" + points_->text() + ",";
  }
  for (const Component& component : components_) {
    result += to_exact_text(component.weight) + ":" + component.family->about().text + ",";
  }
  result.back() = ')';
  return result;
}

Advice mix(const std::vector<std::pair<Rational, Advice>>& parts) {
  Rational total;
  for (const auto& [weight, part] : parts) {
    require_parameter(weight.sign() >= 0, "weight of a part of mix", "at least 0", weight);
    total += weight;
  }
  if (total.sign() == 0) {
    throw InputError("mix needs at least one part with a positive weight");
  }
  Advice result;
  std::vector<Atom> atoms;
  for (const auto& [weight, part] : parts) {
    if (weight.sign() == 0) {
      continue;
    }
    const Rational share = weight / total;
    if (const Points* points = part.points()) {
      result.points_weight_ += share * part.points_weight_;
      const Rational scale = share * part.points_weight_ / points->total_weight();
      for (const Atom& atom : points->atoms()) {
        atoms.push_back({atom.time, atom.weight * scale});
      }
    }
    for (const Advice::Component& component : part.components_) {
      const auto same = std::ranges::find_if(result.components_, [&](const auto& other) {
        return other.family->about().text == component.family->about().text;
      });
      if (same == result.components_.end()) {
        result.components_.push_back({share * component.weight, component.family});
      } else {
        same->weight += share * component.weight;
      }
    }
  }
  if (!atoms.empty()) {
    result.points_.emplace(std::move(atoms));
  }
  return result;
}

}  // namespace consched
