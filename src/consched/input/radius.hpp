#pragma once

#include <string_view>

#include "consched/advice/advice.hpp"

namespace consched {

/// An earth mover's distance as a user gives it: a time, or a share of the advice's mean.
struct Radius {
  Rational amount;
  bool share_of_mean = false;

  Real of(const Advice& advice) const { return share_of_mean ? amount * advice.mean() : amount; }
};

/// Reads "90", "1.5min" or "1%". Throws InputError, also for a negative one.
Radius parse_radius(std::string_view text);

}  // namespace consched
