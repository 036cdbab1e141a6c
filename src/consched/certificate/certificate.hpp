#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "consched/certificate/atom_lines.hpp"
#include "consched/evaluate/objective.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/schedule/quality.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// What a certificate says about one schedule. The figures are written as they are given here: it
/// is for the checker to find out whether they are true.
struct CertifiedClaims {
  Schedule schedule;
  Objective objective = Objective::expected;
  /// Nothing where it is unbounded.
  std::optional<Real> consistency;
  Real radius;
  std::optional<WorstCase> worst_case;
  /// No other phase is better.
  bool optimal = false;
  /// No member of the portfolio of this size is better.
  std::optional<long> portfolio;
  /// Every problem has a result by this time, and the schedule keeps this robustness for ever.
  struct Class {
    Rational first;
    Rational robustness;
  };
  std::optional<Class> within;
  /// The consistency and the quality are those of budgets, which are shorter than lengths by this.
  Rational overhead;
  struct Quality {
    QualityCurve curve;
    Real expected;
  };
  std::optional<Quality> quality;
};

/// The same advice, on which every figure comes out exact even if it is a long censored log. Throws
/// InputError, saying that `what` needs it, unless it is discrete and short enough to list.
Advice certifiable(const Advice& advice, std::string_view what);

/// A certificate in format 2 if that can hold it, and otherwise in format 3. It also states the
/// schedule's robustness.
std::string certificate_text(const Points& points, const CertifiedClaims& claims);

/// A certificate that this is the earth mover's distance.
std::string certificate_text(const Points& from, const Points& to, const Real& distance);

}  // namespace consched
