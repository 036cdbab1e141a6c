#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/number/real.hpp"
#include "consched/number/series.hpp"

namespace consched {

/// A continuous distribution on the positive reals with a finite mean, and a density that is
/// analytic inside its support. Each family has a file of its own.
class Family {
 public:
  struct Description {
    /// An expression that reads back as this distribution.
    std::string text;
    Real mean;
    /// The support.
    Rational earliest;
    std::optional<Rational> latest;
    /// α where P(Z ≥ t) is proportional to t^-α on the whole support.
    std::optional<Rational> power_tail;
    /// The expected profit, where a closed form shows it to be the same for every schedule.
    std::optional<Rational> flat_profit;
  };

  explicit Family(Description description);
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;
  virtual ~Family() = default;

  const Description& about() const { return about_; }
  /// An e with the mean near 2^e: the scale that absolute errors are measured against.
  long mean_octave() const { return mean_octave_; }

  /// P(Z ≥ t) for t > 0, aiming at an absolute width of 2^-accuracy.
  Interval survival(const Interval& t, long accuracy) const;
  /// E[max(Z − t, 0)] for t > 0: the integral of the survival function from t on.
  Interval excess(const Interval& t) const;
  /// P(Z ≥ t) as an exact number, for the families with an algebraic survival function.
  std::optional<Real> exact_survival(const Radical& t) const;
  /// For the same families, Σ t·P(Z ≥ t) over `count` times t that double from `first` on, all
  /// inside the support. It is a closed form: a wide support holds thousands of them.
  virtual std::optional<Real> exact_doubling_sum(const Radical& first, long count) const;
  /// The logarithm of the density of ln Z at u, by the formula that holds inside the support.
  virtual Series log_density(const Series& u) const = 0;

 private:
  // These are asked only about times inside the support.
  virtual Interval survival_inside(const Interval& t, long accuracy) const = 0;
  virtual Interval excess_inside(const Interval& t) const = 0;
  virtual std::optional<Real> exact_survival_inside(const Radical& t) const;

  Interval clamped(const Interval& t) const;

  Description about_;
  long mean_octave_;
};

using FamilyPointer = std::shared_ptr<const Family>;

/// "name(a,b)".
std::string family_text(std::string_view name, const std::vector<Rational>& parameters);

/// Throws InputError, as in "the sigma of normal must be positive, but is 0".
void require_parameter(bool holds, std::string_view parameter, std::string_view requirement,
                       const Rational& value);

}  // namespace consched
