#pragma once

#include <string>

#include "consched/plan/discrete/discrete_optimum.hpp"

namespace consched {

/// A certificate, format 1, that `choice` is optimal for the points. The objective is `expected` or
/// `worst`.
std::string certificate_text(const Points& points, Objective objective, const Aligned& choice);

}  // namespace consched
