#pragma once

#include <cstdint>
#include <vector>

#include "consched/claims/verify.hpp"
#include "consched/study/figure.hpp"

namespace consched {

/// SEL_16 planned for one mean and run under others.
struct MisledRun {
  std::string figure;
  Rational advised_mean;
  /// The member that the advice selects, and the one that each actual mean would have.
  long index = 0;
  std::vector<long> right_indices;
};

struct Experiments {
  /// The paper's twelve figures.
  std::vector<Figure> figures;
  /// SEL_1 to SEL_4: the suprema over all means, for sigma = 0.05m and for ±5%.
  std::vector<Interval> normal_peaks;
  std::vector<Interval> uniform_peaks;
  std::vector<MisledRun> misled;
  /// How many prediction sets were drawn, and how many of them exceeded 2^(2 − 1/k).
  std::size_t prediction_sets = 0;
  std::size_t sets_above_bound = 0;
};

/// `quick` takes an eighth of the means .
Experiments run_experiments(Effort effort, std::uint64_t seed, const Progress& progress = {});

/// The ratio against the error, for a single prediction and for μ_D. It is not in the paper.
Figure fragility_figure(Effort effort);

}  // namespace consched
