#pragma once

#include <gtest/gtest.h>

#include <ostream>
#include <string_view>

#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/number/real.hpp"

namespace consched {

inline void PrintTo(const Rational& value, std::ostream* out) { *out << value.str(); }
inline void PrintTo(const Radical& value, std::ostream* out) { *out << value.str(); }

inline Rational q(std::string_view text) { return parse_rational(text); }

/// The value is within one unit of the decimal's last place.
inline testing::AssertionResult has_digits(const Real& value, std::string_view decimal) {
  const auto places = static_cast<long>(decimal.size() - decimal.find('.') - 1);
  const Interval error = abs(value.tighten(4 * places + 40) - q(decimal));
  if (error.upper() < pow(Rational(10), -places)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << print(value, 40).nearest << " is not " << decimal;
}

}  // namespace consched
