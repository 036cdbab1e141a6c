#pragma once

#include <optional>

#include "cli/frame/command.hpp"
#include "consched/run/request.hpp"

namespace consched::cli {

struct RunPlan {
  Timetable timetable = timetable_of({});
  std::optional<Real> tolerance;
};

/// The schedule that the arguments ask for. `held` is the budget of a result that is in hand, or 0.
RunPlan plan_to_run(const Arguments& arguments, const RunRequest& run, const Rational& held);

}  // namespace consched::cli
