#pragma once

#include <string>

#include "consched/schedule/schedule.hpp"

namespace consched {

struct SavedPlan {
  Schedule schedule;
  /// What each contract was planned to take beyond its budget.
  Rational overhead;
};

/// The schedule in what `plan` or `evaluate` printed as JSON, in this release or an earlier one.
/// The path may be "-". Throws InputError.
SavedPlan read_saved_plan(const std::string& path);

}  // namespace consched
