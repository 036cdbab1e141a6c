#pragma once

#include <vector>

#include "consched/plan/first/search/sketch.hpp"
#include "consched/plan/first/tolerance/pulled_paths.hpp"

namespace consched {

/// Turns paths into schedules, and estimates what those keep within the radius. It only steers.
class Drafter {
 public:
  struct Entry {
    Draft draft;
    double profit = 0;
  };

  Drafter(const ChanceSteps& steps, const Ramp& ramp, long unit, double end, double radius)
      : steps_(&steps), ramp_(&ramp), unit_(unit), end_(end), radius_(radius) {}

  Entry entry(Draft draft) const;
  /// Each deadline is as far put off as costs at most `slack`. Cells are wide where little is
  /// earned, and deadlines taken from them would hold back the rest.
  Entry along(std::vector<PulledPaths::Contract> path, const Pull& pull, double slack) const;

 private:
  Rational decimal_in(double low, double high) const;
  double estimate(const Draft& draft) const;

  const ChanceSteps* steps_;
  const Ramp* ramp_;
  long unit_;
  double end_;
  double radius_;
};

}  // namespace consched
