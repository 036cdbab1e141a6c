#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "consched/number/interval.hpp"
#include "consched/number/radical.hpp"

namespace consched {

/// A real number that can be enclosed at any precision.
///
/// It is exact where it can be: a sum of radicals, whose equality is decidable because
/// radicals with distinct roots are linearly independent over the rationals. Otherwise it is a
/// recipe that recomputes an enclosure from its inputs. Copies are cheap and thread-safe.
class Real {
 public:
  /// Returns an enclosure that shrinks to the value as `bits` grows.
  using Recipe = std::function<Interval(Bits bits)>;

  Real();
  Real(const Radical& value);
  Real(const Rational& value);
  template <std::integral Integer>
  Real(Integer value) : Real(Rational(value)) {}

  static Real from_recipe(Recipe recipe);
  static Real ln2();

  Interval enclose(Bits bits) const;
  /// Raises the precision until the relative width is at most 2^-accuracy or the cap is reached,
  /// or the value is too large for a fraction.
  Interval tighten(Bits accuracy) const;
  /// The value, where it is known to be of that form.
  std::optional<Rational> rational() const;
  std::optional<Radical> radical() const;
  /// A nearby double, for display and heuristics only.
  double approximate() const;

  /// Flat, however many terms there are: a chain of `+` would nest one recipe in the next.
  friend Real sum(const std::vector<Real>& terms);
  friend Real operator*(const Real& a, const Real& b);
  friend Real operator/(const Real& a, const Real& b);

 private:
  struct State;
  explicit Real(const std::vector<Radical>& terms);
  std::shared_ptr<State> state_;
};

/// Encloses a value that is asked for at many precisions. Whole words let them share its
/// enclosures.
Interval shared_enclosure(const Real& value, Bits bits);

Real sum(const std::vector<Real>& terms);
Real operator*(const Real& a, const Real& b);
/// The factor is enclosed at the interval's precision. Only a Real itself matches.
template <std::same_as<Real> Factor>
Interval operator*(const Interval& a, const Factor& b) {
  return a * b.enclose(a.bits());
}
Real operator+(const Real& a, const Real& b);
Real operator-(const Real& a, const Real& b);
Real operator/(const Real& a, const Real& b);
Real operator-(const Real& a);
Real sqrt(const Real& x);
Real log(const Real& x);

/// −1, 0 or 1; nothing if the sign is still open at the cap. 0 is only ever an exact result.
std::optional<int> sign(const Real& x, Precision precision = {});
Truth less(const Real& a, const Real& b, Precision precision = {});
Truth at_most(const Real& a, const Real& b, Precision precision = {});
Truth equal(const Real& a, const Real& b, Precision precision = {});
/// a < b, exactly for two radicals. For others, throws UndecidedError if it stays open.
bool is_below(const Real& a, const Real& b);

}  // namespace consched
