#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "consched/claims/verify.hpp"
#include "consched/study/findings.hpp"
#include "consched/study/precision/float_errors.hpp"
#include "consched/study/precision/ladder.hpp"

namespace consched {

/// Everything that the report shows.
struct Study {
  Verification verification;
  std::vector<Ladder> ladders;
  std::vector<FloatErrors> float_errors;
  std::vector<Figure> precision_figures;
  /// The paper's twelve, then fragility against smoothness, and consistency against robustness.
  std::vector<Figure> experiment_figures;
  std::vector<Finding> findings;
  /// Whether to show the processor times, which are all that differs between two runs.
  bool timed = true;
};

/// Called as each stage starts. It returns where that stage reports its progress.
using StageListener = std::function<Progress(std::string_view stage)>;

Study run_study(Effort effort, std::uint64_t seed, const StageListener& stage);

}  // namespace consched
