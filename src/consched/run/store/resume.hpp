#pragma once

#include "consched/run/problem.hpp"

namespace consched {

/// Finds where each problem is taken up: afresh, or for a run that resumes, by the log of earlier
/// ones and the result's label. A log that does not exist yet is empty. Throws InputError if it is
/// not their log, or if a result is a folder with other files in it.
void take_up(const RunRequest& request, std::deque<RunProblem>& problems, const Warn& warn);

}  // namespace consched
