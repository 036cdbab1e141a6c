#pragma once

// Schedules on several processors, judged by running their contracts. Nothing here uses Schedule,
// Growth or a formula for the profit, so the claims can judge those with it.

#include <vector>

#include "consched/claims/instance.hpp"
#include "consched/schedule/growth.hpp"

namespace consched {

/// The instance's processors and problems.
Platform platform_in(const Instance& instance);
/// b = ((m + n)/n)^(g/m) and r = (n/m)·((m + n)/n)^((m + n)/m), as the claims state them.
Radical stated_base(Platform platform);
Radical stated_ratio(Platform platform);

/// A schedule that is infinite both ways, with any assignment and any idle time. Each period has
/// the finishes of the one before times `growth`, `turn` places on among the processors and the
/// problems.
class Periodic {
 public:
  /// The profit from a finish on.
  struct Step {
    Radical time;
    Real profit;
  };

  /// Throws InputError unless the pattern spans less than the growth, and serves every problem.
  Periodic(Platform platform, std::vector<PatternEntry> pattern, Radical growth, long turn);
  /// From the fields `pattern` and `turn`, and `growth` or else b.
  explicit Periodic(const Instance& instance);
  /// X(λ), by one of its finishes.
  static Periodic round_robin(Platform platform, const Radical& finish);

  /// Those of one period, in rising order.
  const std::vector<Step>& steps() const { return steps_; }
  Real profit(const Radical& time) const;
  /// The first finish after a time.
  Radical next_finish(const Radical& time) const;
  /// The supremum of time/ℓ(time).
  Real robustness() const;
  /// E[ℓ], and the largest ratio of a time.
  Real mean_profit(const Points& points) const;
  Real worst_ratio(const Points& points) const;

 private:
  /// The power of the growth that takes the period of the steps to that of a time.
  Radical scale_at(const Radical& time) const;
  std::vector<Step>::const_iterator step_after(const Radical& time) const;

  Radical growth_;
  std::vector<Step> steps_;
};

/// Round robin by teams, each with one of its finishes, as an instance.
Instance teams_finishing_at(Platform platform, const std::vector<Radical>& finishes);
/// Gives some more contracts to the problems that the instance's pattern would never serve.
void serve_every_problem(Instance& instance);

/// Platforms with one team and with several, and with more processors or more problems.
std::vector<Platform> sample_platforms();

}  // namespace consched
