#pragma once

// What a picture of a plan shows. It is approximate, and nothing is decided with it.

#include <optional>
#include <vector>

#include "consched/plan/planner.hpp"

namespace consched {

struct PlotPoint {
  double x = 0;
  double y = 0;
};

/// The advice in bins of equal width on a logarithmic axis. A position x stands for the time
/// frame.finish(0)·2^x, so no time overflows a double.
struct AdviceProfile {
  /// The schedule if it doubles, and otherwise plain doubling.
  Geometric frame;
  /// The indices of the frame's finish times in view.
  std::vector<long> finishes;
  double start = 0;
  double bin_width = 0;
  /// P(Z ≥ t) at the start of each bin and at the end of the last.
  std::vector<double> survival;
};

/// Ratios against the phase, from 1 to the base. The schedule's own phase is among the points.
struct PhaseProfile {
  std::vector<PlotPoint> consistency;
  /// Empty without a positive tolerance.
  std::vector<PlotPoint> worst_within;
  /// The schedule's phase, and the ratio that it was chosen for.
  PlotPoint chosen;
  /// What the best phase achieves under any advice.
  double any_advice = 0;
};

/// A schedule with a first contract has no phases.
struct PlanProfile {
  AdviceProfile advice;
  PhaseProfile phases;
};

PlanProfile plan_profile(const Advice& advice, const Schedule& schedule,
                         const PlanProblem& problem);

/// The contracts to show: all that are listed, or those of up to 64 finishes of a geometric
/// schedule around the advice.
std::vector<Contract> contracts_around(const Schedule& schedule, const Advice& advice);

}  // namespace consched
