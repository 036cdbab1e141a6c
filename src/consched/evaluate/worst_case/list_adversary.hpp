#pragma once

#include <optional>

#include "consched/evaluate/tails.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// About the worst case of a list within a positive radius, or infinity. It only steers a search.
double rough_worst_within(const Schedule& schedule, const Tails& tails, const Rational& radius,
                          Bits accuracy);

}  // namespace consched
