#pragma once

#include "consched/number/random.hpp"
#include "consched/plan/parallel/simulation.hpp"

namespace consched::annealing {

/// Seeded random changes of a sequence that has been simulated.
class Moves {
 public:
  Moves(const Model& model, std::uint64_t seed) : model_(&model), random_(seed) {}

  void change(Sequence& sequence);
  /// A number in [0, 1).
  double unit() { return static_cast<double>(random_.next() >> 11U) * 0x1p-53; }

 private:
  using Targets = std::vector<Target>;

  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(unit() * static_cast<double>(count));
  }
  double step();
  double advised_time();
  double perhaps_deadline(double time);
  std::size_t pick(const Targets& targets);

  void shift(Targets& targets, std::size_t index);
  void stretch(Targets& targets, std::size_t index);
  std::size_t insert(Targets& targets, double time);
  void reassign(Targets& targets, std::size_t index);

  const Model* model_;
  Random random_;
};

}  // namespace consched::annealing
