#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "consched/evaluate/objective.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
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
  /// No doubling schedule is better.
  bool optimal = false;
  /// No member of the portfolio of this size is better.
  std::optional<long> portfolio;
  /// The first contract is at most this long, and the schedule keeps its limit for ever.
  std::optional<Rational> first;
};

/// The same advice, on which every figure comes out exact even if it is a long censored log. Throws
/// InputError, saying that `what` needs it, unless it is discrete.
Advice certifiable(const Advice& advice, std::string_view what);

/// A certificate in format 2. It also states the schedule's robustness.
std::string certificate_text(const Points& points, const CertifiedClaims& claims);

/// A certificate that this is the earth mover's distance.
std::string certificate_text(const Points& from, const Points& to, const Real& distance);

/// The atoms as consched-check reads them: a time on each line, and its weight unless that is 1.
std::string plain_times(const Points& points);

}  // namespace consched
