#pragma once

#include <optional>

#include "cli/frame/command.hpp"
#include "consched/run/timetable.hpp"

namespace consched::cli {

/// The options of `run` that choose its schedule.
Options run_plan_options();

struct RunPlan {
  Timetable timetable = timetable_of({});
  std::optional<Real> tolerance;
};

/// The schedule that the arguments ask for, for a command that can be given no budget below
/// `least_budget`.
RunPlan plan_to_run(const Arguments& arguments, const Rational& least_budget);

}  // namespace consched::cli
