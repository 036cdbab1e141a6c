#pragma once

// How a way of planning does on rows that it has not seen. The arithmetic is exact, but as a
// forecast every figure here is an estimate.

#include <cstddef>
#include <optional>
#include <vector>

#include "consched/plan/planner.hpp"

namespace consched {

/// Whether a plan fitted to these rows will score noticeably better on them than on new ones.
inline bool is_small_log(const Points& points) {
  constexpr std::size_t enough = 200;
  return points.log_size() > 1 && points.size() < enough;
}

struct HeldOut {
  struct Trial {
    /// The tolerance that the plans were made with. A share of the mean is given for the whole log,
    /// though each plan took it from its own rows.
    Real tolerance;
    /// The objective over all rows, each with the profit that the plan made without its fold gives
    /// it, and the probability that it has in the whole log. Nothing where it is unbounded.
    std::optional<Real> consistency;
  };

  std::size_t folds = 0;
  std::vector<Trial> trials;
  /// The trial with the least consistency; the first among equals.
  std::size_t best = 0;
  /// With a curve: the mean quality of the rows, each under the plan made without its fold.
  std::optional<Real> quality;
};

/// Scores the problem as it stands. Throws InputError unless the advice is discrete, and has at
/// least as many rows as folds. Without `folds` there are ten, or one a row if that is fewer.
HeldOut held_out(const Advice& advice, const PlanProblem& problem, std::optional<std::size_t> folds,
                 const Progress& progress = {});

/// Scores it with a tolerance of 0, and with several from 0.03% to 10% of the mean, and gives it
/// the best.
HeldOut choose_tolerance(const Advice& advice, PlanProblem& problem,
                         std::optional<std::size_t> folds, const Progress& progress = {});

}  // namespace consched
