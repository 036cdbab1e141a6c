#pragma once

#include "consched/advice/advice.hpp"
#include "consched/schedule/schedule.hpp"
#include "consched/schedule/worth.hpp"

namespace consched {

/// One contract for each problem, all of the length with the most expected worth, and nothing after
/// them. It is what someone would run who knew the advice and wanted no restarts. The search is in
/// doubles, to a relative 1e-12 for discrete advice and 1e-6 for any other.
Schedule best_single_budget(const Advice& advice, const Worth& worth, Platform platform);

}  // namespace consched
