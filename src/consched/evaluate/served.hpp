#pragma once

// How any schedule does on discrete advice, from the sums between its finish times.

#include <cstddef>
#include <optional>
#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/evaluate/objective.hpp"
#include "consched/schedule/schedule.hpp"
#include "consched/schedule/worth.hpp"

namespace consched {

/// The rows from `first` to before `last`, at least one, which all get this profit. It may be 0.
struct Served {
  Real profit;
  std::size_t first;
  std::size_t last;
};

/// All the rows, in order, with the worth of the length that each gets as its profit.
std::vector<Served> served_by(const Schedule& schedule, const Points& points,
                              const Worth& worth = {});

/// E[ℓ(z)].
Real mean_profit(const std::vector<Served>& served, const Points& points);

/// The earliest of the times with the largest ratio.
Rational worst_time(const std::vector<Served>& served, const Points& points);

/// The objective's value; nothing where it divides by a profit of 0.
std::optional<Real> ratio_of(const std::vector<Served>& served, const Points& points,
                             Objective objective);

}  // namespace consched
