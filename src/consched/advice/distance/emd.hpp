#pragma once

#include "consched/advice/advice.hpp"

namespace consched {

/// The earth mover's distance: the integral of the gap between the two survival functions.
Real points_emd(const Points& a, const Points& b);
/// The same, exact however long its fraction is.
Rational discrete_emd(const Points& a, const Points& b);

/// The same for any advice; exact when both are discrete. Where the survival functions nearly
/// coincide over a long stretch, the enclosure may stop shrinking early.
Real emd(const Advice& a, const Advice& b);

}  // namespace consched
