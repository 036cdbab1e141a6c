#pragma once

#include <functional>
#include <optional>

#include "consched/advice/advice.hpp"
#include "consched/evaluate/tails.hpp"
#include "consched/plan/first/first_class.hpp"
#include "consched/plan/first/search/scaled_worth.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

/// A distribution as the search for `expected` sees it. Times are doubles in units of 2^unit.
struct Distribution {
  long unit = 0;
  /// Only the times from `start` to `end` are searched. At most `outside` can be earned at others.
  double start = 0;
  double end = 0;
  double outside = 0;
  /// An upper bound on P(z > time), and a close one. Any thread may call it.
  std::function<double(double time)> survival;
  /// The first time after a given one at which the survival may jump, if one is known.
  std::function<std::optional<Rational>(const Rational& time)> corner;
  /// Set if the distribution is this discrete advice.
  const Tails* discrete = nullptr;
  /// What a length earns. `outside` is in its unit.
  ScaledWorth worth = ScaledWorth();
};

/// The tails must outlive the distribution.
Distribution distribution_of(const Tails& tails, const Rational& gap, const Worth& worth = {});

/// Searches count their work, so that where they stop does not depend on the machine. With an
/// patience of 1 they end within a few seconds.
using Patience = double;

struct MostProfit {
  Schedule schedule;
  /// No schedule of the class has a larger expected worth.
  Rational upper_bound;
};

/// Refines a CellGraph until its bound is within the gap of a schedule, or until it would
/// outgrow its memory or its patience. The gap is relative, or for a worth that ends level a share
/// of its range.
MostProfit most_profit(const Distribution& distribution, const FirstClass& among,
                       const Rational& gap, const Progress& progress = {}, Patience patience = 1);

/// The least largest ratio over the times of discrete advice.
FirstResult least_worst_ratio(const Tails& tails, const FirstClass& among, const Rational& gap,
                              const Progress& progress = {});

/// The most profit that a schedule keeps when times move earlier by a positive earth mover's
/// distance, from the result without that. The gap is that to the best such schedule.
MostProfit most_kept_profit(const Distribution& distribution, const FirstClass& among,
                            const Rational& radius, const Rational& gap, const MostProfit& plain,
                            const Progress& progress = {}, Patience patience = 1);

/// The least worst case within a positive earth mover's distance of the advice, from the result
/// for the advice as given. The schedule does no worse than that one.
FirstResult least_worst_case(const Tails& tails, const FirstClass& among, const Rational& radius,
                             const Rational& gap, const FirstResult& plain,
                             const Progress& progress = {}, Patience patience = 1);

}  // namespace consched
