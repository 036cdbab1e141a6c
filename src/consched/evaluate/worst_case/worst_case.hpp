#pragma once

#include "consched/advice/advice.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {

/// The error that hurts a schedule most. It is exact for discrete advice and rational finishes, and
/// otherwise a close description.
struct Shift {
  /// Interruptions in [t, t(1 + reach)) move to just before the finish time t,
  Rational reach;
  /// and so does this share of those at exactly t(1 + reach).
  Rational share_at_reach;
  /// What those moves cost in EMD. The rest of the radius delays other interruptions, none of them
  /// as far as its next finish time.
  Rational early_cost;
  /// The radius is enough to put every interruption just before a finish time, for a ratio of r.
  /// The other fields then say nothing.
  bool saturated = false;
};

struct WorstCase {
  /// The supremum of E[z]/E[ℓ]. It is rational for discrete advice and rational finishes. For
  /// continuous advice the enclosure stops shrinking at about 40 digits.
  Real ratio;
  Shift shift;
};

/// Throws InputError for a negative radius.
void require_radius(const Real& radius);

/// The worst case over all distributions within an earth mover's distance of the advice. Nothing
/// where it is unbounded: the radius can put everything before the first finish. Of the shift, a
/// list of contracts gets only `early_cost`.
std::optional<WorstCase> worst_within(const Schedule& schedule, const Advice& advice,
                                      const Real& radius);
/// A geometric schedule has no first finish.
WorstCase worst_within(const Geometric& schedule, const Advice& advice, const Real& radius);

}  // namespace consched
