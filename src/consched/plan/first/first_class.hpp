#pragma once

#include "consched/number/real.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

constexpr long largest_robustness = 1000000;

/// The schedules whose first contract is at most `first` long, and whose ratio is at most
/// `robustness` from the first finish on.
struct FirstClass {
  Rational first;
  Rational robustness = 4;
  /// No contract is shorter.
  Rational shortest;
};

/// Throws InputError, with the reason, for a class that is empty or cannot be searched.
void require_class(const FirstClass& among);

/// x₀ = first, and each later contract as long as the robustness allows, up to the first finish at
/// or after a time. No schedule of the class has, at any index, a longer contract, a later finish
/// or a smaller ratio of the finish to the length.
Schedule fastest_schedule(const FirstClass& among, const Rational& time);

/// The schedule of the class with the longest contract that finishes by a time.
Schedule best_for_one_time(const FirstClass& among, const Rational& time);

/// ζ₁, the smaller root of ρ² − rρ + r. A schedule that can go on for ever multiplies its finish
/// time by at least this with each contract.
Real least_growth(const Rational& robustness);
/// A fraction from ζ₁ to 2: ζ₁ itself if that is rational, and otherwise within 10⁻¹² of it.
Rational safe_growth(const Rational& robustness);

/// What a search returns: a schedule of the class, and a ratio that no other one is below.
struct FirstResult {
  Schedule schedule;
  Rational lower_bound;
};

}  // namespace consched
