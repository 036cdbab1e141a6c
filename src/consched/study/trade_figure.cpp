#include "consched/study/trade_figure.hpp"

#include <utility>

#include "consched/plan/first/first_planner.hpp"

namespace consched {

Figure trade_figure(Effort effort) {
  const bool quick = effort == Effort::quick;
  const std::vector<long> hundredths =
      quick ? std::vector<long>{400, 450, 500, 600, 800}
            : std::vector<long>{400, 402, 405, 410, 420, 435, 450, 475, 500, 550, 600, 700, 800};
  const std::vector<std::pair<std::string, Advice>> advices{
      {"One prediction", Points::equally_likely({60})},
      {"Normal, sigma = 0.05m", normal(60, 3)},
      {"mu_D", hardest(60)},
      {"Exponential", exponential(60)}};
  std::vector<Curve> curves;
  for (const auto& [name, advice] : advices) {
    Curve& curve = curves.emplace_back(Curve{name, std::vector<Sample>(hundredths.size())});
    parallel_for(hundredths.size(), [&, &given = advice](std::size_t i, std::size_t) {
      const Rational robustness = fraction(hundredths[i], 100);
      const Plan plan = make_plan(
          given, {.among = FirstClass{1, robustness}, .gap = fraction(1, quick ? 100 : 1000)});
      const Interval found = plan.consistency.tighten(48);
      curve.samples[i] = {robustness, hull(found / (1 + plan.gap), found)};
    });
  }
  Curve single{"first-single", {}, Curve::Role::bound};
  Curve geometric{"geometric-bound", {}, Curve::Role::bound};
  for (const Sample& sample : curves.front().samples) {
    single.samples.push_back({sample.x, least_growth(sample.x).tighten(48)});
    geometric.samples.push_back({sample.x, geometric_bound(best_base(sample.x)).tighten(48)});
  }
  curves.insert(curves.end(), {std::move(single), std::move(geometric)});
  return {"trade",
          "Consistency against robustness, with a first contract",
          "The least consistency of the schedules whose first contract is at most T, for advice "
          "whose time, mean or D is 60T. No doubling schedule is below 2. Most of the gain comes "
          "between a robustness of 4 and 5. The bounds are for one prediction, and "
          "for any advice with no time before T.",
          "Robustness",
          "Consistency",
          std::move(curves)};
}

}  // namespace consched
