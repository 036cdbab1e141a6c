// The operators and functions of a formula. A result is exact where that is cheap to see. Outside
// its domain each throws InputError, or UndecidedError if an enclosure cannot tell.
#pragma once

#include <string_view>
#include <vector>

#include "consched/number/real.hpp"

namespace consched::input {

/// `sign` is one of + - * / ^.
Real combine(char sign, const Real& a, const Real& b);

struct NumberFunction {
  std::string_view name;
  std::string_view parameters;
  std::size_t fewest;
  std::size_t most;
  Real (*of)(const std::vector<Real>& arguments);
};

const std::vector<NumberFunction>& number_functions();

}  // namespace consched::input
