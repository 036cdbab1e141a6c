#pragma once

// Schedules on several processors as the annealing sees them, in doubles. Nothing here is certain.

#include <cstddef>
#include <limits>
#include <vector>

#include "consched/plan/parallel/deadlines.hpp"
#include "consched/support/tournament.hpp"

namespace consched::annealing {

constexpr double infeasible = std::numeric_limits<double>::infinity();

/// A base with which round robin may continue a list.
struct Rule {
  Rational exact_base;
  double base = 0;
  /// The ratio just before far finishes.
  double robustness = 0;
};

/// One team: the numbers of processors and problems have no common factor.
struct Model {
  Deadlines deadlines;
  std::size_t processors = 1;
  std::size_t problems = 1;
  double first = 0;
  double robustness = 0;
  /// No contract may be shorter.
  double shortest = 0;
  std::vector<Rule> rules;
  /// Minimise the largest ratio, and not that of the means.
  bool worst = false;
  double mean = 0;
  /// The tolerance, as an earth mover's distance.
  double radius = 0;
  /// If empty, a length is worth itself.
  RoughWorth worth;
  /// What a length gains in worth far out.
  double far_slope = 1;
};

/// A contract runs from its processor's last finish, since idle time never helps. It finishes at
/// its target, or earlier where the first result or the robustness demands it.
struct Target {
  double time = 0;
  std::size_t processor = 0;
  // The simulation fills these in.
  double finish = 0;
  std::size_t problem = 0;
};

/// Contracts in the order of their finishes, and the index of the rule that follows them.
struct Sequence {
  std::vector<Target> targets;
  std::size_t rule = 0;
  /// With a tolerance, the Lagrange multiplier of the distance by which times move earlier.
  double multiplier = 1;
  /// The objective, which is less for a better schedule.
  double cost = infeasible;
  /// The same with a term that leads off the plateaus of a maximum.
  double energy = infeasible;
};

class Simulator {
 public:
  explicit Simulator(const Model& model) : model_(&model) {}

  /// Sets the finishes, the problems and the cost, and drops the contracts that raise no profit.
  void run(Sequence& sequence);
  /// A count of the steps of all runs so far, roughly in proportion to their time.
  std::size_t work() const { return work_; }

 private:
  bool run_list(std::vector<Target>& targets);
  bool run_rule(const Rule& rule);
  void finish(std::size_t processor, std::size_t problem, double time);
  void earn(double time, double profit);

  /// What starts afresh with each run.
  struct State {
    double multiplier = 1;
    double now = 0;
    double profit = 0;
    double worth = 0;
    double earned = 0;
    double worst_ratio = 0;
    /// With a tolerance, when the profit that the adversary leaves has caught up with the true one.
    double caught_up = 0;
    /// The rule keeps the robustness so narrowly that rounding the times may break it.
    bool is_tight = false;
  };

  const Model* model_;
  std::size_t work_ = 0;
  State state_;
  std::vector<double> free_since_;
  std::vector<double> served_at_;
  Tournament<double> longest_;
  std::vector<std::size_t> processor_turns_;
  std::vector<std::size_t> problem_turns_;
};

}  // namespace consched::annealing
