#pragma once

#include "consched/advice/advice.hpp"

namespace consched {

/// An earth mover's distance as a user gives it: a time, or a share of the advice's mean.
struct Radius {
  Rational amount;
  bool share_of_mean = false;

  Real of(const Advice& advice) const { return share_of_mean ? amount * advice.mean() : amount; }
};

}  // namespace consched
