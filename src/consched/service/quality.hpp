// The part of an answer that a quality curve adds.
#pragma once

#include "consched/service/request.hpp"

namespace consched {

struct QualityAnswer {
  /// A schedule that a plan is shown beside.
  struct Rival {
    Schedule schedule;
    Real quality;
    Real no_result;
  };
  /// A larger robustness, and a quality that it is sure to allow.
  struct Hint {
    Rational robustness;
    Real quality;
  };

  Real expected;
  // The rest is only for a plan.
  /// No schedule of the class does better under the advice as given.
  std::optional<Real> bound;
  std::optional<Rival> doubling;
  std::optional<Rival> single;
  /// Only if it would buy much.
  std::optional<Hint> hint;
};

/// For a problem with a curve. A plan that is given gets its bound, and with `compare` its rivals.
QualityAnswer quality_of(const Schedule& schedule, const std::optional<Plan>& plan,
                         const Advice& advice, const PlanProblem& problem, bool compare);

}  // namespace consched
