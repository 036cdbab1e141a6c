#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "consched/advice/families/family.hpp"
#include "consched/advice/points/points.hpp"
#include "consched/support/error.hpp"

namespace consched {

/// A distribution of the interruption time: a mixture of weighted points and continuous families.
/// Copies are cheap.
class Advice {
 public:
  struct Component {
    Real weight;
    FamilyPointer family;
  };

  Advice(Points points);
  explicit Advice(FamilyPointer family);

  /// The discrete part, or null, and its share of the mass. Shares are rational, unless a mixture
  /// was conditioned on a time.
  const Points* points() const { return points_ ? &*points_ : nullptr; }
  const Real& points_weight() const { return points_weight_; }
  /// The continuous parts, each a different distribution. With the points their weights sum to 1.
  const std::vector<Component>& components() const { return components_; }
  /// The points if they are the whole advice, else null.
  const Points* discrete() const { return components_.empty() ? points() : nullptr; }

  Real mean() const;
  /// The ends of the support. The later one may be infinite.
  Rational earliest() const;
  std::optional<Rational> latest() const;
  /// An expression that reads back as the same advice.
  std::string text() const;

 private:
  friend class Mixture;
  Advice() = default;

  std::optional<Points> points_;
  Real points_weight_;
  std::vector<Component> components_;
  /// Writes the expression that gave this advice, if its shares cannot be written down.
  std::function<std::string()> spell_;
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
/// min(z, limit): an interruption that comes at the limit at the latest.
Advice cap(const Advice& advice, const Rational& limit);
/// z + delay.
Advice shift(const Advice& advice, const Rational& delay);
/// Nothing in the advice outlives the time that has elapsed.
class OutlivedError : public InputError {
 public:
  using InputError::InputError;
};
/// z − elapsed, given that z > elapsed. Throws OutlivedError if nothing outlives that time.
Advice after(const Advice& advice, const Rational& elapsed);

/// P(z ≥ time) and P(z > time). They are exact where they are rational, and otherwise their
/// enclosures are relatively accurate far into a tail.
Real chance_from(const Advice& advice, const Rational& time);
Real chance_after(const Advice& advice, const Rational& time);

}  // namespace consched
