#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "consched/evaluate/tails.hpp"
#include "consched/plan/first/first_class.hpp"

namespace consched {

/// The schedule with the least worst case within a radius, among those that were tried. Its scores
/// are doubles, and only steer.
class LocalSearch {
 public:
  LocalSearch(const Tails& tails, FirstClass among, Rational radius, Bits accuracy, Schedule entry);

  /// Its worst case.
  double offer(const Schedule& entry);
  /// Moves single finishes, and all those up to one or from one on, while that helps.
  void improve(double step, double finest, int trials, const std::function<void()>& tick);

  const Schedule& incumbent() const { return incumbent_; }
  double ratio() const { return ratio_; }

 private:
  double score(const Schedule& entry) const;
  /// Ranges of indices around the contracts that earn most.
  std::vector<std::pair<std::size_t, std::size_t>> movable() const;
  std::optional<Schedule> moved(std::size_t first, std::size_t end, double step) const;

  const Tails* tails_;
  FirstClass among_;
  Rational radius_;
  Bits accuracy_;
  Schedule incumbent_;
  double ratio_;
};

}  // namespace consched
