#include "consched/plan/parallel/annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "consched/plan/parallel/moves.hpp"

namespace consched::annealing {
namespace {

/// The chains of a stage start from the best results of the stage before. Temperatures are relative
/// changes of the energy.
struct Stage {
  std::size_t chains;
  std::size_t parents;
  /// For each chain, in the units of Simulator::work.
  std::size_t work;
  double hottest;
  double coldest;
};
constexpr std::array<Stage, 3> stages{{{16, 16, 12'000'000, 2e-2, 1e-4},
                                       {8, 4, 17'000'000, 3e-3, 1e-5},
                                       {2, 2, 22'000'000, 1e-4, 1e-8}}};

/// How many contracts finish after the horizon.
double tail_of(const Model& model, const Sequence& sequence) {
  const auto first =
      std::ranges::upper_bound(sequence.targets, model.deadlines.horizon(), {}, &Target::finish);
  return static_cast<double>(sequence.targets.end() - first);
}

void keep_best(std::vector<Sequence>& sequences, std::size_t count) {
  std::erase_if(sequences, [](const Sequence& sequence) { return sequence.cost == infeasible; });
  std::ranges::stable_sort(sequences, {}, &Sequence::cost);
  sequences.resize(std::min(count, sequences.size()));
}

Sequence chain_from(const Model& model, Sequence current, const Stage& stage, std::uint64_t seed) {
  constexpr std::size_t levels = 100;
  Simulator simulator(model);
  Moves moves(model, seed);
  Sequence best = current;
  Sequence next;
  // The more processors a problem has, the less any one contract matters.
  const double scale = std::min(
      1.0, 4.0 * static_cast<double>(model.problems) / static_cast<double>(model.processors));
  for (std::size_t level = 1; level <= levels; ++level) {
    check_cancelled();
    const double temperature =
        scale * stage.hottest *
        std::pow(stage.coldest / stage.hottest, static_cast<double>(level) / levels);
    while (simulator.work() < stage.work / levels * level) {
      next = current;
      moves.change(next);
      simulator.run(next);
      // Contracts after the horizon earn nothing, so without a price they would pile up.
      const double price = 0.4 * temperature * (tail_of(model, next) - tail_of(model, current));
      const double loss = next.energy / current.energy - 1 + price;
      if (loss <= 0 || (loss < 20 * temperature && moves.unit() < std::exp(-loss / temperature))) {
        std::swap(current, next);
        best = current.cost < best.cost ? current : best;
      }
    }
  }
  return best;
}

}  // namespace

std::vector<Sequence> anneal(const Model& model, std::vector<Sequence> found,
                             const Progress& progress) {
  for (std::size_t done = 0; const Stage& stage : stages) {
    keep_best(found, stage.parents);
    const std::vector<Sequence> parents = std::exchange(found, {});
    found.resize(parents.empty() ? 0 : stage.chains);
    parallel_for(found.size(), [&](std::size_t chain, std::size_t) {
      const Sequence& parent = parents[chain % parents.size()];
      found[chain] = chain_from(model, parent, stage, 1000 * done + chain);
    });
    ++done;
    if (progress) {
      progress(done, stages.size());
    }
  }
  keep_best(found, found.size());
  return found;
}

}  // namespace consched::annealing
