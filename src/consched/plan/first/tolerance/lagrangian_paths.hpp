#pragma once

#include <vector>

#include "consched/plan/first/search/cell_graph.hpp"
#include "consched/plan/first/tolerance/survival_steps.hpp"

namespace consched {

/// What a contract adds to the profit if times are pulled to just before its finish wherever that
/// pays at some multiplier for a unit of EMD, with the cost of those moves.
///
/// For a contract that ends at S and is Δ longer than the last, that is every time before
/// S + Δ/multiplier. The sum is multiplier·∫ P(z > t) dt over that stretch.
class Lagrangian {
 public:
  Lagrangian(const SurvivalSteps& steps, double multiplier);

  double gain(double finish, double rise) const { return gain(finish, steps_->area(finish), rise); }
  double gain(double finish, double area, double rise) const {
    return multiplier_ * (steps_->area(finish + reach_ * rise) - area);
  }
  const SurvivalSteps& steps() const { return *steps_; }
  /// At least the rounding error of a gain, and of adding it to a worth of up to 8.
  double error() const;
  /// At least what those errors can take from a best gain that band_maxima finds in that many rows.
  double slack(std::size_t rows) const;

 private:
  const SurvivalSteps* steps_;
  double reach_;
  double multiplier_;
};

/// An upper bound on the sum of a Lagrangian's gains, over the schedules that a CellGraph still
/// holds.
///
/// A step gets the earliest finish and the longest contract that its cells allow, which only raises
/// the profit at any time. Where that length is below the one before, the step gains nothing.
class LagrangianPaths {
 public:
  struct Contract {
    double low;
    double high;
    double rise;
  };

  /// A path that begins before `unmoved` stands for earlier contracts too, and keeps all of its
  /// first length. The graph must outlive this.
  LagrangianPaths(CellGraph& graph, const Lagrangian& lagrangian, double unmoved);

  /// That of the best path; negative if none is left.
  double worth() const { return worth_; }
  std::vector<Contract> best_path() const;
  /// Drops from the graph what lies only on paths worth at most this. It is the last call.
  void prune(double worth);

 private:
  /// A step into a cell, and one out of it, with the length of the contract that it ends.
  struct Arrival {
    double length;
    double shortest;
    double* worth;
  };
  struct Departure {
    std::size_t cell;
    double length;
    double need;
    double low;
    double area;
    double worth;
  };

  double length(std::size_t from, std::size_t to) const;
  void list_arrivals(std::size_t cell, bool solved, std::vector<Arrival>& arrivals) const;
  void list_departures(std::size_t cell, std::vector<Departure>& departures) const;
  double opening(std::size_t cell, const Departure& next) const;
  double rounded_up(double worth) const;

  CellGraph* graph_;
  std::span<const CellGraph::Cell> cells_;
  Lagrangian lagrangian_;
  double unmoved_;
  double slack_;
  /// The cells' own limits on a length, raised so that they never fall.
  std::vector<double> longest_;
  std::vector<double> areas_;
  StepTable<double> table_;
  double worth_;
  std::pair<std::size_t, std::size_t> first_step_;
};

}  // namespace consched
