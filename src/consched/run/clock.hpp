#pragma once

#include <chrono>
#include <ctime>
#include <string>

#include "consched/number/rational.hpp"

namespace consched {

Rational nanosecond();
/// The largest multiple of the step that is at most the value.
Rational floor_to(const Rational& value, const Rational& step);

/// So that 0.9 is shown as 0.9.
double nearest_double(const Rational& value);

/// Seconds since it was made, on the monotonic clock: setting the date does not move it.
class RunClock {
 public:
  Rational now() const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A span for a system call, rounded up, and held between zero and about thirty years.
timespec to_timespec(const Rational& seconds);

/// A plain decimal without an exponent, rounded down to nanoseconds. The time is not negative.
std::string seconds_text(const Rational& seconds);

}  // namespace consched
