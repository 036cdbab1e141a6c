#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "consched/number/random.hpp"

namespace consched {

struct Descent {
  std::vector<double> point;
  double value = 0;
  std::size_t evaluations = 0;
};

/// Minimises a function on the unit cube until it is below `goal` or `budget` evaluations are
/// spent. The function may have cliffs and ridges, as margins do, since only its order is used.
/// With a `start`, the first descent looks closely around that point.
Descent descend(const std::function<double(std::span<const double>)>& function,
                std::size_t dimensions, Random random, std::size_t budget, double goal,
                std::span<const double> start = {});

}  // namespace consched
