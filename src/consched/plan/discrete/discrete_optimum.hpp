#pragma once

#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/plan/objective.hpp"

namespace consched {

/// A schedule that finishes a contract at one of the advice's times.
struct Aligned {
  Rational phase;
  Rational consistency;
  friend bool operator==(const Aligned& a, const Aligned& b) = default;
};

/// The best of all 4-robust schedules, exactly, in O(k log k); the lowest phase among ties.
/// For `worst` it is MULT_k.
Aligned discrete_optimum(const Points& points, Objective objective);

/// The worst-case consistency of every aligned schedule by Lemma 10, in rising order of phase.
std::vector<Aligned> aligned_worst_cases(const Points& points);

struct FrontPoint {
  Rational phase;
  Rational worst;
  Rational average;
  friend bool operator==(const FrontPoint& a, const FrontPoint& b) = default;
};

/// The schedules that no other beats on both ratios, from the least worst ratio to the least
/// average. Of several with the same two ratios, the lowest phase stands for all.
std::vector<FrontPoint> pareto_front(const Points& points);

}  // namespace consched
