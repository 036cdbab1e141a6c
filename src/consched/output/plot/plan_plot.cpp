#include "consched/output/plot/plan_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "consched/number/print.hpp"
#include "consched/output/plot/chart.hpp"

namespace consched {
namespace {

/// The outline of the bins, with the tallest at 1.
std::vector<PlotPoint> bin_outline(const AdviceProfile& profile) {
  std::vector<PlotPoint> outline;
  double tallest = 0;
  for (std::size_t i = 0; i + 1 < profile.survival.size(); ++i) {
    const double x = profile.start + static_cast<double>(i) * profile.bin_width;
    const double mass = std::max(profile.survival[i] - profile.survival[i + 1], 0.0);
    outline.insert(outline.end(), {{x, mass}, {x + profile.bin_width, mass}});
    tallest = std::max(tallest, mass);
  }
  for (PlotPoint& point : outline) {
    // Where nearly nothing is in view, scaling would magnify the rounding.
    point.y /= std::max(tallest, 1e-6);
  }
  return outline;
}

/// The finish time t with the largest t·P(Z ≥ t): the one that earns most, so it gets a label.
long weightiest_finish(const AdviceProfile& profile) {
  return std::ranges::max(profile.finishes, {}, [&](long index) {
    const double x = static_cast<double>(index) - profile.start;
    return std::exp2(x) *
           profile.survival.at(static_cast<std::size_t>(std::lround(x / profile.bin_width)));
  });
}

Chart advice_chart(const Advice& advice, const Schedule& schedule) {
  const AdviceProfile profile = advice_profile(advice, schedule);
  Trace survival{"Chance of lasting so long", Mark::line, 0};
  for (const double chance : profile.survival) {
    const double x =
        profile.start + static_cast<double>(survival.points.size()) * profile.bin_width;
    survival.points.push_back({x, chance});
  }
  ChartAxis time{"Time (logarithmic axis)", false,
                 std::pair(profile.start, survival.points.back().x)};
  Trace finishes{"Finish times", Mark::rules, 1};
  const long stride = (std::ssize(profile.finishes) + 6) / 7;
  const long anchor = weightiest_finish(profile);
  for (const long index : profile.finishes) {
    if ((index - anchor) % stride == 0) {
      time.ticks.emplace_back(index, print(schedule.finish(index), 5).nearest);
    }
    finishes.points.push_back({static_cast<double>(index), 1.05});
  }
  return {"The advice and the finish times",
          time,
          {"Chance; relative density", false, std::pair(0.0, 1.05)},
          {{"Density of the advice", Mark::bars, 0, bin_outline(profile)}, survival, finishes}};
}

Chart phase_chart(const PhaseProfile& profile, Objective objective) {
  constexpr double limit = 4 * std::numbers::ln2;
  Chart chart{
      "Every 4-robust schedule",
      {"Phase: the finish time between 1 and 2", false, std::pair(1.0, 2.0)},
      {"Ratio (lower is better)", false, std::pair(1.9, 4.1)},
      {{fmt::format("Consistency ({})", name_of(objective)), Mark::line, 0, profile.consistency},
       {"Worst within the tolerance", Mark::line, 1, profile.worst_within}}};
  if (objective == Objective::expected) {
    chart.traces.push_back({"4 ln 2", Mark::reference, 0, {{1, limit}, {2, limit}}});
  }
  chart.traces.push_back({"This plan", Mark::dots, 3, {profile.chosen}});
  return chart;
}

}  // namespace

std::string plan_plot(const Advice& advice, const Schedule& schedule, Objective objective,
                      const std::optional<Real>& tolerance) {
  return draw_charts(
      {advice_chart(advice, schedule),
       phase_chart(phase_profile(advice, schedule, objective, tolerance), objective)},
      wide_canvas, "A plan: its finish times, and the consistency of every phase");
}

}  // namespace consched
