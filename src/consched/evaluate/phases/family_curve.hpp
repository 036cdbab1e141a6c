#pragma once

#include <utility>

#include "consched/evaluate/phases/profit_expansion.hpp"
#include "consched/support/memo.hpp"

namespace consched {

/// The height h(u) = E[ℓ]/u at a phase u, and its integral H from 1 to u. H(b) is the mean over κ,
/// which finish_per_gain gives.
struct CurvePoint {
  Interval height;
  Interval area;
};

/// One family's h and H, for a search that asks about thousands of phases.
///
/// A direct value is a sum over every finish time that matters. So a phase on a fine binary grid is
/// read off a polynomial instead, on the widest piece of a coarse grid where that is as accurate.
class FamilyCurve {
 public:
  /// Aims at an absolute width of 2^-accuracy of the mean.
  FamilyCurve(const FamilyPointer& family, Bits accuracy, Growth growth = {});

  /// For u from 1 on.
  CurvePoint at(const Rational& u) const;
  /// An upper bound on the derivative of E[ℓ] in ln u, for all u between two phases.
  Interval steepest_rise(const Rational& from, const Rational& to) const;

  // The two parts that those are made of.

  /// For u from 1 to b, κH(u) is Σ excess(b^i) − excess(u·b^i) over all i.
  struct Areas {
    Areas(const Family& family, Bits precision, Growth of = {});
    Interval excess_sum(const Family& family, const Interval& u) const;

    Growth growth;
    Bits bits;
    long first = 0;
    long last = 0;
    Interval sum_at_one;
    /// The terms before `first` add up to (u − 1) times this, and those after `last` to `late`.
    Interval early;
    Interval late;
  };

  /// E[ℓ] on a piece, as a polynomial in the logarithm of the phase over the piece's start.
  struct Piece {
    Series profit;
    Series area;
    Series rise;
    bool accurate;
  };

  /// The piece of width 2^-level. It encloses the truth even if it is not accurate.
  const Piece& piece(const Rational& start, long level) const;

 private:
  static Areas accurate_areas(const Family& family, Bits accuracy, const Growth& growth);
  bool holds_corner(const Rational& start, long level) const;
  const CurvePoint& summed(const Rational& u) const;
  Interval steepest_rise(const Rational& from, const Rational& to, long level) const;

  FamilyPointer family_;
  Bits accuracy_;
  Growth growth_;
  /// The phases at which a finish meets an end of the support.
  std::vector<Radical> corners_;
  Areas areas_;
  ProfitExpansion expansion_;
  Memo<Rational, CurvePoint> summed_;
  Memo<std::pair<long, Rational>, Piece> pieces_;
};

}  // namespace consched
