#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "consched/advice/advice.hpp"
#include "property-tests/generators/generators.hpp"

namespace consched::gen {

/// CONSCHED_SEED, or 1.
std::uint64_t campaign_seed();

/// Runs a property as the current test, on `cases` cases times CONSCHED_MULTIPLIER.
void for_all(long cases, const std::function<void()>& property);

// A failure of the current case then prints `consched plan`, `evaluate` or `distance` with these.
void replay_plan(const Advice& advice, const std::string& options = "");
void replay_evaluate(const Advice& advice, const Geometric& schedule,
                     const std::string& options = "");
void replay_distance(const Advice& a, const Advice& b);
std::string objective_option(Objective objective);
std::string tolerance_option(const Rational& radius);

/// The points with every time multiplied by a factor.
Points scaled(const Points& points, const Rational& factor);

/// The uniform distribution over a range, with each of its equal cells gathered at its middle.
Points cell_middles(const Rational& low, const Rational& width, long cells);

/// Whether both enclosures have this relative accuracy and overlap.
bool agree(const Real& a, const Real& b, Bits accuracy = 48);
/// Whether enclosures of this relative accuracy leave a ≤ b possible. Unlike a decision, this also
/// suits values that may be equal.
bool not_above(const Real& a, const Real& b, Bits accuracy = 48);

}  // namespace consched::gen
