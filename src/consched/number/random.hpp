#pragma once

#include <cstdint>

#include "consched/number/rational.hpp"

namespace consched {

/// A seeded source of exact random values. It is SplitMix64 with its own ranges, because the
/// standard distributions give different values in different standard libraries.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  /// An integer from low to high, both included.
  long between(long low, long high) {
    return low + static_cast<long>(next() % static_cast<std::uint64_t>(high - low + 1));
  }

  /// One of steps − 1 evenly spaced fractions strictly between 0 and 1.
  Rational unit(long steps = 1000000) { return fraction(between(1, steps - 1), steps); }

 private:
  std::uint64_t state_;
};

}  // namespace consched
