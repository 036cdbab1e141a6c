#pragma once

#include <optional>
#include <vector>

#include "consched/evaluate/tails.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/cell_graph.hpp"

namespace consched {

/// For discrete advice: assignments that cover every schedule whose path is still in the graph.
/// Nothing while there are more than `most`, or while a cell is wide enough for two finishes.
///
/// Cells close the gap only slowly where a whole range of lengths is equally good. One linear
/// program for each of the few assignments that are left closes it at once.
std::optional<std::vector<Assignment>> surviving_assignments(const CellGraph& graph,
                                                             const Fastest& fastest,
                                                             const Tails& tails, long unit,
                                                             std::size_t most);

}  // namespace consched
