#pragma once

// The one place where the filter meets the exact sums: each phase on its shortlist is evaluated.

#include <vector>

#include "consched/advice/points/points.hpp"
#include "consched/evaluate/objective.hpp"
#include "consched/schedule/geometric.hpp"

namespace consched {

struct DiscreteChoice {
  Geometric schedule;
  Real consistency;
  /// 0 when no other is better. Enclosures cannot settle a tie in a long censored log, and this
  /// then bounds how much better, relatively, another can be.
  Rational gap;
};

/// The best of all geometric schedules; the lowest phase among ties. For `worst` it is MULT_k.
DiscreteChoice best_aligned(const Points& points, Objective objective, const Growth& growth = {});

/// Of `size` evenly spaced phases from the lowest on, the one with the least expected ratio. Again
/// the lowest phase wins a tie.
DiscreteChoice best_member(const Points& points, long size, const Radical& lowest,
                           const Growth& growth);

/// A doubling schedule that finishes a contract at one of the advice's times.
struct Aligned {
  Rational phase;
  Rational consistency;
  friend bool operator==(const Aligned& a, const Aligned& b) = default;
};

/// best_aligned in fractions, however long they are.
Aligned discrete_optimum(const Points& points, Objective objective);

/// The worst-case consistency of every aligned schedule, in rising order of phase.
std::vector<Aligned> aligned_worst_cases(const Points& points);

struct FrontPoint {
  Radical phase;
  Radical worst;
  Real average;
  /// One of its finishes that is an advised time, and so short to write.
  Rational finish;
  friend bool operator==(const FrontPoint& a, const FrontPoint& b) {
    return a.phase == b.phase && a.worst == b.worst && equal(a.average, b.average) == Truth::yes;
  }
};

/// The schedules that no other beats on both ratios, from the least worst ratio to the least
/// average. Of several with the same two ratios, the lowest phase stands for all.
std::vector<FrontPoint> pareto_front(const Points& points, const Growth& growth = {});

}  // namespace consched
