#pragma once

#include <optional>
#include <string>
#include <variant>

#include "consched/advice/radius.hpp"
#include "consched/evaluate/objective.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/plan/first/first_class.hpp"
#include "consched/schedule/quality.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

/// All the geometric schedules, or the n of them that SEL_n chooses among.
struct AllPhases {};
struct Portfolio {
  long size = 1;
};

/// What to minimise, and among which schedules. The service layer refuses what does not go
/// together.
struct PlanProblem {
  std::variant<AllPhases, Portfolio, FirstClass> among;
  Objective objective = Objective::expected;
  /// Minimise the worst case within this EMD radius instead of the consistency.
  std::optional<Radius> tolerance;
  /// The relative gap to the best at which a search may stop.
  std::optional<Rational> gap;
  /// Plan for times that are earlier by this share. Only the gap of the result is for those times.
  Rational margin;
  Platform platform;
  /// Maximise the expected quality instead. The gap is then a share of the curve's range.
  std::optional<QualityCurve> quality;
  /// What each contract takes beyond its budget. The profit is the budget.
  Rational overhead;
  /// The budget of a result that is in hand at time 0. Only what a contract adds to it is sought.
  Rational held;

  const Portfolio* portfolio() const { return std::get_if<Portfolio>(&among); }
  const FirstClass* first_class() const { return std::get_if<FirstClass>(&among); }
  /// That of the geometric schedules with the least robustness on the platform.
  Growth growth() const { return platform.is_single() ? Growth() : Growth(platform); }
  /// The profit of a length, and what a search for `expected` maximises.
  Worth budget() const { return Worth().of_budget(overhead); }
  Worth worth() const { return (quality ? quality->gain : Worth()).of_budget(overhead, held); }
  bool is_tolerant() const { return tolerance && tolerance->amount.sign() > 0; }
  Rational wanted_gap() const {
    return gap.value_or(fraction(1, first_class() != nullptr ? 1000 : 1000000));
  }
};

/// What a search returns.
struct Choice {
  Schedule schedule;
  /// What was minimised is at most 1 + gap times the least possible. A search that knows only a
  /// lower bound on that least gives it instead.
  Rational gap;
  std::optional<Rational> lower_bound;
  /// With a portfolio, the j of X(j/n).
  std::optional<long> index;
  /// Unless the worth is the length: no schedule of the class has more expected worth.
  std::optional<Rational> most_worth;
};

/// A proved upper bound on the plan's consistency, and where it comes from.
struct Guarantee {
  Real bound;
  std::string source;
};

struct Plan : Choice {
  Real consistency;
  std::optional<WorstCase> worst_case;
  /// Nothing where none is proved.
  std::optional<Guarantee> guarantee;
  /// It was shown that no schedule of the class has a lower consistency.
  bool optimal = false;
};

/// Both throw InputError, with the reason, for a problem that makes no sense for the advice.
Schedule choose_schedule(const Advice& advice, const PlanProblem& problem);
/// That schedule, with its figures.
Plan make_plan(const Advice& advice, const PlanProblem& problem, const Progress& progress = {});

}  // namespace consched
