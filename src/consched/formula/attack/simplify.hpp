// Small numbers: the points to try first, and the way from what a search found to one of its kind
// that a person can check.
#pragma once

#include "consched/formula/attack/conjecture.hpp"

namespace consched::formula {

/// Up to `most` assignments, the simplest first.
std::vector<Assignment> simple_points(const Variables& variables, std::size_t most);

/// Replaces one value after another by a simpler one of its range, for as long as the trial comes
/// as close and the `budget` of cost lasts. A counterexample stays one, and a near miss may become
/// one.
Trial simplified(const Conjecture& conjecture, Trial trial, std::size_t budget);

}  // namespace consched::formula
