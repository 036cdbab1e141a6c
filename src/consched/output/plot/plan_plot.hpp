#pragma once

#include <string>

#include "consched/output/assessment.hpp"

namespace consched {

/// An SVG document: the advice with the schedule's finish times over it. Below that comes the
/// consistency against the phase, or with a first contract the ratio against the time. Throws
/// OutputError if gnuplot is missing.
std::string plan_plot(const Advice& advice, const AnySchedule& schedule,
                      const Assessment& assessment);

}  // namespace consched
