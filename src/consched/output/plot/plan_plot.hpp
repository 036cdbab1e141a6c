#pragma once

#include <optional>
#include <string>

#include "consched/advice/advice.hpp"
#include "consched/plan/objective.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// An SVG document: the advice with the schedule's finish times over it, and the consistency
/// against the phase. Throws OutputError if gnuplot is missing.
std::string plan_plot(const Advice& advice, const Schedule& schedule, Objective objective,
                      const std::optional<Real>& tolerance);

}  // namespace consched
