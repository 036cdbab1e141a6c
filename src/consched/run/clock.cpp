#include "consched/run/clock.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace consched {
namespace {

constexpr long nanoseconds_a_second = 1'000'000'000;

}  // namespace

Rational nanosecond() { return fraction(1, nanoseconds_a_second); }

Rational floor_to(const Rational& value, const Rational& step) {
  return floor(value / step) * step;
}

double nearest_double(const Rational& value) {
  const long places = 40 - (value.sign() == 0 ? 0 : octave(abs(value)) * 3 / 10);
  const std::string text =
      fmt::format("{}e{}", floor(value * pow(Rational(10), places)).str(), -places);
  return std::strtod(text.c_str(), nullptr);
}

Rational RunClock::now() const {
  const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start_;
  return elapsed.count() * nanosecond();
}

timespec to_timespec(const Rational& seconds) {
  const Rational held = std::clamp(seconds, Rational(), Rational(1'000'000'000));
  const long count = ceil(held * nanoseconds_a_second).to_long();
  return {count / nanoseconds_a_second, count % nanoseconds_a_second};
}

std::string seconds_text(const Rational& seconds) {
  const Rational whole = floor(seconds);
  const long rest = floor((seconds - whole) * nanoseconds_a_second).to_long();
  if (rest == 0) {
    return whole.str();
  }
  std::string text = fmt::format("{}.{:09}", whole.str(), rest);
  text.erase(text.find_last_not_of('0') + 1);
  return text;
}

}  // namespace consched
