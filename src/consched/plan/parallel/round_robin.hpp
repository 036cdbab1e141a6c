#pragma once

// The least robust base is irrational on most platforms. A list of contracts needs a rational one.

#include <optional>
#include <vector>

#include "consched/plan/first/first_class.hpp"

namespace consched {

/// The least robustness of a platform, rounded up to three decimals.
Rational default_robustness(Platform platform);

/// Short fractions with which round robin keeps a robustness that the platform allows. The first is
/// the nearest to the least robust base, and the others spread over all that is possible.
std::vector<Rational> round_robin_bases(Platform platform, const Rational& robustness);

/// A list for one team, with rational times, that has at least the profit of a geometric schedule
/// of the least robustness, at every time from `start` to `end`. Where the class has no contracts
/// as short as that takes, it starts later. Nothing if it then misses the first result.
std::optional<Schedule> cut_to_first(const Geometric& geometric, const FirstClass& among,
                                     const Rational& start, const Rational& end);

}  // namespace consched
