#pragma once

#include <vector>

#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/tolerance/lagrangian_paths.hpp"

namespace consched {

/// Turns paths into schedules, and estimates what those keep within the radius. It only steers.
class PrimalHeuristic {
 public:
  PrimalHeuristic(const SurvivalSteps& steps, const Fastest& fastest, long unit, double end,
                  double radius)
      : steps_(&steps), fastest_(&fastest), unit_(unit), end_(end), radius_(radius) {}

  Incumbent scored(Candidate candidate) const;
  /// Each deadline is as far put off as costs at most `slack`. Cells are wide where little is
  /// earned, and deadlines taken from them would hold back the rest.
  Incumbent along(std::vector<LagrangianPaths::Contract> path, const Lagrangian& lagrangian,
                  double slack) const;

 private:
  Rational decimal_in(double low, double high) const;

  const SurvivalSteps* steps_;
  const Fastest* fastest_;
  long unit_;
  double end_;
  double radius_;
};

}  // namespace consched
