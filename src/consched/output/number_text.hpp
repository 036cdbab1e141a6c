#pragma once

#include <string>

#include "consched/number/real.hpp"

namespace consched {

/// A real for a person to read. Every digit shown is a digit of the true value, and "..." says that
/// more follow. Where the enclosure fixes too few digits, it is shown as "[lower, upper]".
std::string number_text(const Real& value, int digits);

/// The same, followed by the fraction where there is a short one that the decimal does not equal.
std::string number_and_fraction(const Real& value, int digits);

}  // namespace consched
