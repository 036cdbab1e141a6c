#pragma once

#include <map>
#include <optional>

#include "consched/number/interval.hpp"

namespace consched {

/// Σ coefficient·t^-α, by α. Every α is above 1.
using PowerTails = std::map<Rational, Interval>;

/// Encloses the integral of the sum's size from `start` to `end`, or to infinity, aiming at a width
/// of 2^negligible for each change of sign.
///
/// It works in ln t. With α near 1, two tails can cross at a time too large to write down, and
/// still have much of their area beyond it.
Interval power_tails_area(const PowerTails& tails, const Rational& start,
                          const std::optional<Rational>& end, long negligible);

}  // namespace consched
