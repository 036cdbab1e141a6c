#include "consched/plan/first/search/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace consched {

std::vector<double> Refinement::factors(const CellGraph& graph, double most) {
  const std::span<const CellGraph::Cell> cells = graph.cells();
  struct Octave {
    double count = 0;
    double stake = std::numeric_limits<double>::min();
  };
  std::map<int, Octave> octaves;
  Octave* richest = nullptr;
  for (const CellGraph::Cell& cell : cells) {
    Octave& octave = octaves[std::ilogb(cell.low)];
    octave = {octave.count + 1, std::max(octave.stake, graph.stake(cell))};
    richest = richest == nullptr || octave.stake > richest->stake ? &octave : richest;
  }
  std::vector<double> result;
  for (const CellGraph::Cell& cell : cells) {
    cells_ = std::max(cells_, richest->count * std::min(most, 2.0));
    const Octave& octave = octaves[std::ilogb(cell.low)];
    const double share = std::max(std::cbrt(octave.stake / richest->stake), 1.0 / 16);
    const double factor =
        std::min(std::max(cells_ * share, cells_ > 256 ? 32 : cells_ / 8) / octave.count, most);
    result.push_back(factor > 1.02 && cell.high - cell.low > cell.low * 1e-14 ? factor : 1);
  }
  return result;
}

void sharpen(std::vector<double>& factors, const CellGraph& graph,
             const std::vector<CellGraph::Cell>& path) {
  constexpr double parts = 24;
  constexpr std::ptrdiff_t neighbours = 2;
  const std::span<const CellGraph::Cell> cells = graph.cells();
  for (const CellGraph::Cell& step : path) {
    const auto at =
        std::ranges::lower_bound(cells, step.low, {}, &CellGraph::Cell::low) - cells.begin();
    for (auto i = std::max<std::ptrdiff_t>(at - neighbours, 0);
         i <= at + neighbours && i < std::ssize(cells); ++i) {
      if (const auto index = static_cast<std::size_t>(i);
          cells[index].high - cells[index].low > cells[index].low * 1e-13) {
        factors[index] = parts;
      }
    }
  }
}

std::optional<CellGraph> affordable(const CellGraph& graph, std::vector<double> factors,
                                    std::size_t most_pairs) {
  constexpr std::size_t most_graph_cells = 400'000;
  while (!factors.empty() && std::ranges::max(factors) > 1.05) {
    CellGraph finer = graph.refined(factors);
    if (finer.pairs() <= most_pairs && finer.cells().size() <= most_graph_cells) {
      return finer;
    }
    for (double& factor : factors) {
      factor = std::pow(factor, 0.8);
    }
  }
  return std::nullopt;
}

}  // namespace consched
