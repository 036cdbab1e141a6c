#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/number/real.hpp"
#include "consched/number/series.hpp"

namespace consched {

class Family;
using FamilyPointer = std::shared_ptr<const Family>;

/// The indices i of the times c·b^i, from `first` to `last`. A missing end is infinite.
struct GeometricTimes {
  std::optional<long> first;
  std::optional<long> last;
  Radical base{2};

  /// Σ b^(power·i), where that converges.
  Real geometric_sum(long power) const;
};

/// A distribution on the positive reals with a finite mean, and a density that is analytic inside
/// its support. Its only atom, if it has one, is the end of the support. Each family has a file of
/// its own.
class Family : public std::enable_shared_from_this<Family> {
 public:
  struct Description {
    /// An expression that reads back as this distribution.
    std::string text;
    Real mean;
    /// The support.
    Rational earliest;
    std::optional<Rational> latest;
    /// α where the support has no end, and P(Z ≥ t) is proportional to (t − origin)^-α on it.
    std::optional<Rational> power_tail;
    Rational origin;
    /// The expected profit, where a closed form shows it to be the same for every schedule.
    std::optional<Rational> flat_profit;
    /// Set if there is an atom at `latest`: Z is then the lesser of this family and that time.
    FamilyPointer uncapped;
  };

  explicit Family(Description description);
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;
  virtual ~Family() = default;

  const Description& about() const { return about_; }
  /// An e with the mean near 2^e: the scale that absolute errors are measured against.
  long mean_octave() const { return mean_octave_; }

  /// P(Z ≥ t), aiming at an absolute width of 2^-accuracy.
  Interval survival(const Interval& t, long accuracy) const;
  /// The same at an exact time. Unlike an enclosure, that tells on which side of an atom it lies.
  Interval survival(const Radical& t, Bits bits, long accuracy) const;
  /// Whether the enclosure meets an end of the support, so that the exact time says more.
  bool touches_an_end(const Interval& t) const;
  /// E[max(Z − t, 0)]: the integral of the survival function from t on.
  Interval excess(const Interval& t) const;
  /// P(Z ≥ t) as an exact number, for the families with an algebraic survival function.
  std::optional<Real> exact_survival(const Radical& t) const;

  /// The Taylor coefficients of the density of ln Z at `start`, and over the cell that reaches
  /// `width` from there, by the formula that holds inside the support.
  CellSeries density(const Interval& start, const Interval& width, std::size_t size) const;

  // The rest is asked only about times inside the support.

  /// The logarithm of the density of ln Z at u.
  virtual Series log_density(const Series& u) const = 0;
  /// ln P(Z ≥ t) and E[Z − t | Z ≥ t], which stay accurate however far out t lies.
  virtual Interval log_survival(const Interval& t) const;
  virtual Interval mean_residual(const Interval& t) const;
  /// Σ t·P(Z ≥ t) over the times t = phase·b^i, where that is known exactly.
  virtual std::optional<Real> exact_geometric_sum(const Radical& phase,
                                                  GeometricTimes indices) const;
  virtual std::optional<Rational> exact_excess(const Rational& t) const;
  /// What moved() returns, where the family has a closed form for it. Otherwise null.
  virtual FamilyPointer moved_member(const Rational& from, const Rational& offset) const;

 private:
  virtual Interval survival_inside(const Interval& t, long accuracy) const = 0;
  virtual Interval excess_inside(const Interval& t) const = 0;
  virtual std::optional<Real> exact_survival_inside(const Radical& t) const;

  Interval probability_inside(const Interval& t, long accuracy) const;
  Interval clamped(const Interval& t) const;

  Description about_;
  long mean_octave_;
};

/// Z + offset, given that Z > from. `from` must lie before the end of the support and not before
/// its start, and from + offset must be at least 0. Throws InputError where `from` is so far out
/// that the logarithm of its chance has more than 2,000 bits.
FamilyPointer moved(const FamilyPointer& family, const Rational& from, const Rational& offset);
/// min(Z, limit), for a limit after the start of the support.
FamilyPointer capped(const FamilyPointer& family, const Rational& limit);

/// "name(a,b)".
std::string family_text(std::string_view name, const std::vector<Rational>& parameters);

/// Throws InputError, as in "the sigma of normal must be positive, but is 0".
void require_parameter(bool holds, std::string_view parameter, std::string_view requirement,
                       const Rational& value);

}  // namespace consched
