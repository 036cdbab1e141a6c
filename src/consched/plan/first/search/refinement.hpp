#pragma once

#include <optional>
#include <span>
#include <vector>

#include "consched/plan/first/search/cell_graph.hpp"

namespace consched {

/// Chooses how finely to cut each cell. Where the bound's error arises, few cells survive pruning;
/// where many survive, it hardly matters where a contract ends. So every octave gets its own number
/// of cells, which is smaller where little can be earned.
class Refinement {
 public:
  void raise(double factor) { cells_ *= factor; }

  /// At most `most`, which the octave that earns most is sure to get.
  std::vector<double> factors(const CellGraph& graph, double most);

 private:
  double cells_ = 48;
};

/// Raises the factors of the cells that a path goes through. A path that only just reaches a steep
/// step of the worth keeps the bound up until those cells are narrower than the step.
void sharpen(std::vector<double>& factors, const CellGraph& graph,
             const std::vector<CellGraph::Cell>& path);

/// The next graph, with its factors scaled back until it fits; nothing if that leaves no gain.
std::optional<CellGraph> affordable(const CellGraph& graph, std::vector<double> factors,
                                    std::size_t most_pairs);

}  // namespace consched
