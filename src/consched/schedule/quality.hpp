#pragma once

#include <string>

#include "consched/schedule/worth.hpp"

namespace consched {

/// The quality of a result by its budget: the performance profile of a contract algorithm.
struct QualityCurve {
  /// By how much a budget improves on having no result.
  Worth gain;
  /// The quality of having no result.
  Rational base;
  /// Lower is better.
  bool is_loss = false;

  Real quality(const Real& gained) const { return is_loss ? base - gained : base + gained; }
  const Rational& range() const { return gain.knots().back().worth; }
};

struct MeasuredQuality {
  Rational budget;
  Rational quality;
};

/// The curve through some rows, in any order. Rows of one budget are averaged, and one that is
/// worse than a shorter budget's counts as that one, with a warning. It is a loss if `is_loss` says
/// so, or else if it falls. Throws InputError if it is level, or a loss with no row at budget 0.
QualityCurve curve_through(const std::vector<MeasuredQuality>& rows, std::optional<bool> is_loss,
                           std::vector<std::string>& warnings);

}  // namespace consched
