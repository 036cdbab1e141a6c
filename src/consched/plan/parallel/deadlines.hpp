#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "consched/evaluate/tails.hpp"

namespace consched::annealing {

/// What a length is worth above having no result.
using RoughWorth = std::function<double(double length)>;

/// A time at which a contract may want to finish, with what the advice says there.
struct Deadline {
  /// Rounded down.
  double time = 0;
  /// P(z ≥ time) and E[max(z − time, 0)].
  double survival = 0;
  double excess = 0;
  /// The latest time before it that the discrete part of the advice has, or 0.
  double previous = 0;
};

/// The advice as the annealing sees it: at most a few thousand deadlines in rising order, in units
/// of 2^unit. A finish between two of them counts as the later one.
class Deadlines {
 public:
  /// They are dense where much can be earned, or with `every_time` wherever the advice has times.
  /// Without a worth, a length is worth itself.
  Deadlines(const Tails& tails, const RoughWorth& worth, bool every_time);

  static long unit_of(const Advice& advice);
  long unit() const { return unit_; }
  const std::vector<Deadline>& rows() const { return rows_; }
  const std::vector<Rational>& exact_times() const { return exact_times_; }
  double horizon() const { return rows_.back().time; }
  /// The index of the first at or after a positive time; past the horizon, their number.
  std::size_t index(double time) const;
  double excess(double time) const;

 private:
  long unit_;
  std::vector<Rational> exact_times_;
  std::vector<Deadline> rows_;
  /// Where the rows start for each value of a time's leading bits.
  std::vector<std::uint32_t> starts_;
  std::uint64_t origin_ = 0;
  unsigned shift_ = 0;
};

}  // namespace consched::annealing
