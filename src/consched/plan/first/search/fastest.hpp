#pragma once

#include <vector>

#include "consched/plan/first/first_class.hpp"

namespace consched {

/// What the fastest schedule says about all of its class, as outward-rounded doubles in units of
/// 2^unit. It also serves as the start of a plan: until the first contract that earns anything,
/// nothing beats a scaled copy of it.
class Fastest {
 public:
  /// It covers the finish times up to `end`, in those units.
  Fastest(const FirstClass& among, long unit, double end);

  const FirstClass& among() const { return among_; }
  const Schedule& schedule() const { return schedule_; }
  /// The robustness rounded up, and ζ₁ rounded down.
  double robustness() const { return robustness_; }
  double growth() const { return growth_; }

  /// Whether the class allows the scaled copies that lead to a finish at any time at all.
  bool leads_anywhere() const { return shortest_ == 0; }
  /// Whether it allows one for some finish in (low, high]. Only for a first contract is "no"
  /// certain.
  bool leads_to(double low, double high) const;
  /// Rounded down, unless it leads anywhere.
  double shortest() const { return shortest_; }

  /// No contract that finishes after `time` has a lower index.
  std::size_t index_after(double time) const;
  /// No contract of this length has a lower index.
  std::size_t index_for(double length) const;
  /// No contract of this index or a higher one has a smaller ratio of its finish to its length.
  double ratio(std::size_t index) const { return ratios_[index]; }

 private:
  FirstClass among_;
  Schedule schedule_;
  double robustness_;
  double growth_;
  double shortest_ = 0;
  std::vector<double> lengths_;
  std::vector<double> finishes_;
  std::vector<double> ratios_;
};

}  // namespace consched
