#pragma once

#include <functional>
#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/plan/first/first_class.hpp"
#include "consched/plan/first/timeline.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

/// A distribution as the search for `expected` sees it. Times are doubles in units of 2^unit.
struct Outlook {
  long unit = 0;
  /// Only the times from `start` to `end` are searched. At most `outside` can be earned at others.
  double start = 0;
  double end = 0;
  double outside = 0;
  /// An upper bound on P(z > time), and a close one. Any thread may call it.
  std::function<double(double time)> chance;
  /// The first time after a given one at which the chance may jump, if one is known.
  std::function<std::optional<Rational>(const Rational& time)> corner;
  /// Set if the distribution is this discrete advice.
  const Timeline* discrete = nullptr;
};

/// The timeline must outlive the outlook.
Outlook outlook_of(const Timeline& timeline, const Rational& gap);

struct MostProfit {
  EndlessSchedule schedule;
  /// No schedule of the class has a larger expected profit.
  Rational ceiling;
};

/// Refines a CellGraph until its bound is within the relative gap of a schedule, or until it would
/// outgrow its memory.
MostProfit most_profit(const Outlook& outlook, const FirstClass& among, const Rational& gap,
                       const Progress& progress = {});

/// The least largest ratio over the times of discrete advice.
FirstResult least_worst_ratio(const Timeline& timeline, const FirstClass& among,
                              const Rational& gap, const Progress& progress = {});

/// A distribution within `radius` of this one, in its unit, that suits schedules badly: the peaks
/// of t·P(z > t) are cut down to one level.
Outlook levelled(Outlook outlook, double radius);

/// An s such that, for any schedule of this robustness, it costs at most `radius` to move the times
/// in [S, S·(1 + s)) to just before S, for all its finishes S.
double affordable_reach(const Timeline& timeline, const Outlook& outlook,
                        const Rational& robustness, double radius);

/// No schedule of the class has a smaller worst case within this earth mover's distance.
Rational floor_within(const Timeline& timeline, const FirstClass& among, const Rational& radius);

/// A schedule that does well within a positive earth mover's distance of the advice, and no worse
/// than the plan for the advice as given. The search is a heuristic.
EndlessSchedule schedule_within(const Timeline& timeline, const FirstClass& among,
                                const Rational& radius, const EndlessSchedule& plain,
                                const Progress& progress = {});

}  // namespace consched
