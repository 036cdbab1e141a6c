#pragma once

#include "consched/plan/parallel/simulation.hpp"

namespace consched::annealing {

/// The feasible ones among some given sequences and many simple ones: round robin with each rule's
/// base and several phases, and contracts that take turns to finish at the deadlines.
std::vector<Sequence> starting_points(const Model& model, std::vector<Sequence> given);

}  // namespace consched::annealing
