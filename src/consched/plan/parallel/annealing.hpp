#pragma once

#include "consched/plan/parallel/simulation.hpp"
#include "consched/support/parallel.hpp"

namespace consched::annealing {

/// Simulated annealing over finishes and their processors, from the best of some simulated
/// sequences.
///
/// Returns the feasible sequences that its chains end with, best first; there may be none. They
/// depend neither on the clock nor on the number of threads.
std::vector<Sequence> anneal(const Model& model, std::vector<Sequence> found,
                             const Progress& progress);

}  // namespace consched::annealing
