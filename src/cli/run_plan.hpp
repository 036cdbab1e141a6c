#pragma once

#include <optional>

#include "cli/frame/command.hpp"
#include "consched/advice/advice.hpp"
#include "consched/run/request.hpp"

namespace consched::cli {

struct RunPlan {
  Timetable timetable = timetable_of({});
  std::optional<Real> tolerance;
  /// Only for a run that begins with a result.
  std::optional<Advice> advice_on_resuming;
};

/// The schedule that the arguments ask for. `held` is the budget of a result that is in hand, or 0.
RunPlan plan_to_run(const Arguments& arguments, const RunRequest& run, const Rational& held);

/// Says so if a resumed run is to be stopped before the earliest end of its first contracts.
void warn_if_hopeless(const RunPlan& plan, const Rational& end);

}  // namespace consched::cli
