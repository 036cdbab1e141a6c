#pragma once

#include "consched/number/interval.hpp"

namespace consched {

/// Encloses erfc(x), aiming at a width of 2^-accuracy. The aim is absolute, so a far tail costs
/// few bits, or only a bound.
Interval erfc(const Interval& x, long accuracy);

/// The same for e^(−x²).
Interval gaussian(const Interval& x, long accuracy);

}  // namespace consched
