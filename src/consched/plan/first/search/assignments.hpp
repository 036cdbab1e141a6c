#pragma once

#include <optional>
#include <vector>

#include "consched/plan/first/search/cell_graph.hpp"
#include "consched/plan/first/search/sketch.hpp"
#include "consched/plan/first/timeline.hpp"

namespace consched {

/// For discrete advice: sketches that cover every schedule whose path is still in the graph.
/// Nothing while there are more than `most`, or while a cell is wide enough for two finishes.
///
/// Cells close the gap only slowly where a whole range of lengths is equally good. One linear
/// program for each of the few sketches that are left closes it at once.
std::optional<std::vector<Sketch>> surviving_sketches(const CellGraph& graph, const Ramp& ramp,
                                                      const Timeline& timeline, long unit,
                                                      std::size_t most);

}  // namespace consched
