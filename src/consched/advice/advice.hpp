#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consched/advice/families/family.hpp"
#include "consched/advice/points/points.hpp"

namespace consched {

/// A distribution of the interruption time: a mixture of weighted points and continuous families.
/// Copies are cheap.
class Advice {
 public:
  struct Component {
    Rational weight;
    FamilyPointer family;
  };

  Advice(Points points);
  explicit Advice(FamilyPointer family);

  /// The discrete part, or null, and its share of the mass.
  const Points* points() const { return points_ ? &*points_ : nullptr; }
  const Rational& points_weight() const { return points_weight_; }
  /// The continuous parts, each a different distribution. With the points their weights sum to 1.
  const std::vector<Component>& components() const { return components_; }
  /// The points if they are the whole advice, else null.
  const Points* discrete() const { return components_.empty() ? points() : nullptr; }

  Real mean() const;
  /// An expression that reads back as the same advice.
  std::string text() const;

  friend Advice mix(const std::vector<std::pair<Rational, Advice>>& parts);

 private:
  Advice() = default;

  std::optional<Points> points_;
  Rational points_weight_;
  std::vector<Component> components_;
};

// Each of these throws InputError for a parameter that is out of range.

Advice uniform(const Rational& low, const Rational& high);
/// Conditioned on being positive; the parameters are those before truncation.
Advice normal(const Rational& centre, const Rational& sigma);
/// The paper's μ_D, with density 2D/x² on [D, 2D].
Advice hardest(const Rational& scale);
Advice lognormal(const Rational& mu, const Rational& sigma);
Advice exponential(const Rational& mean);
Advice weibull(const Rational& shape, const Rational& scale);
Advice gamma_advice(const Rational& shape, const Rational& scale);
Advice pareto(const Rational& alpha, const Rational& minimum);
/// Weighted parts. The weights are normalised.
Advice mix(const std::vector<std::pair<Rational, Advice>>& parts);

}  // namespace consched
