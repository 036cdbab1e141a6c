#pragma once

#include <map>
#include <vector>

#include "consched/number/real.hpp"

namespace consched {

/// Takes a share of the mass that μ_D has in [from, until) and puts it elsewhere.
struct SliceMove {
  Rational from;
  Rational until;
  Rational share = 1;
  /// The time that the mass goes to; or, with `scales`, the factor on each of its times.
  Rational to;
  bool scales = false;
  friend bool operator==(const SliceMove& a, const SliceMove& b) = default;
};

/// A rational plus rational multiples of logarithms of rationals. Like terms cancel exactly, which
/// enclosures cannot do.
class LogSum {
 public:
  /// Adds the integral of constant + coefficient/x from a to b.
  void add_integral(const Rational& constant, const Rational& coefficient, const Rational& a,
                    const Rational& b);
  void add(const Rational& constant) { constant_ += constant; }
  Real value() const;

  friend LogSum operator+(LogSum a, const LogSum& b);
  friend LogSum operator-(LogSum a, const LogSum& b);

 private:
  void add_logarithm(const Rational& coefficient, const Rational& argument);

  Rational constant_;
  std::map<Rational, Rational> logarithms_;
};

/// μ_D after some of its slices have moved: atoms, and pieces with a density proportional to 1/x².
class Perturbation {
 public:
  /// Throws InputError unless the slices lie in [D, 2D] in rising order without overlap, the shares
  /// in (0, 1], and the targets above 0.
  Perturbation(const Rational& scale, const std::vector<SliceMove>& moves);

  /// Bounds on the support.
  const Rational& earliest() const { return earliest_; }
  const Rational& latest() const { return latest_; }
  /// P(Z ≥ t), exactly.
  Real survival(const Radical& t) const;
  LogSum mean() const;

  /// What an optimal coupling with μ_D spends on moving mass later, and on moving it earlier.
  struct Transport {
    LogSum later;
    LogSum earlier;
  };
  Transport transport() const;
  /// The earth mover's distance from μ_D: the sum of those two.
  Real emd() const;

 private:
  /// The density weight/x² on [from, until). A negative weight takes mass away.
  struct Piece {
    Rational from;
    Rational until;
    Rational weight;
  };

  /// The first piece is μ_D itself.
  std::vector<Piece> pieces_;
  std::map<Rational, Rational> atoms_;
  Rational earliest_;
  Rational latest_;
};

}  // namespace consched
