#pragma once

#include <functional>

#include "consched/run/clock.hpp"
#include "consched/run/request.hpp"

namespace consched {

/// Gives the schedule, for a run whose least served problem has had this budget, or 0.
using Planning = std::function<Timetable(const Rational& held)>;

/// Carries out a schedule on a program, and returns when no process of that is left. The clock
/// tells the time since the job began, from which the advice counts.
///
/// It throws only while nothing has run. After that, whatever goes wrong is the failure of one
/// contract. It takes over the process's signals and children, so it is not for a library's caller.
RunSummary carry_out(const RunRequest& request, const Planning& plan, const RunClock& clock,
                     const RunListener& listener);

}  // namespace consched
