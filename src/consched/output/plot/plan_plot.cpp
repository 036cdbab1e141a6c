#include "consched/output/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "consched/number/print.hpp"
#include "consched/output/plot/chart.hpp"
#include "consched/output/plot/lanes.hpp"
#include "consched/output/plot/quality_chart.hpp"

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

Chart advice_chart(const AdviceProfile& profile) {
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
      time.ticks.emplace_back(index, print(profile.frame.finish(index), 5).nearest);
    }
    finishes.points.push_back({static_cast<double>(index), 1.05});
  }
  return {"The advice and the finish times",
          time,
          {"Chance; relative density", false, std::pair(0.0, 1.05)},
          {{"Density of the advice", Mark::bars, 0, bin_outline(profile)}, survival, finishes}};
}

Chart phase_chart(const PhaseProfile& profile, const Growth& growth, Objective objective) {
  const auto short_text = [](const Real& value) { return print(value, 5).nearest; };
  const double base = Real(growth.base()).approximate();
  const double most = Real(growth.robustness()).approximate();
  const double room = (most - most / base) / 20;
  Chart chart{
      fmt::format("Every {}-robust {}schedule", short_text(growth.robustness()),
                  growth.platform().is_single() ? "" : "geometric "),
      {"Phase: the finish time between 1 and " + short_text(growth.base()), false,
       std::pair(1.0, base)},
      {"Ratio (lower is better)", false, std::pair(most / base - room, most + room)},
      {{fmt::format("Consistency ({})", name_of(objective)), Mark::line, 0, profile.consistency},
       {"Worst within the tolerance", Mark::line, 1, profile.worst_within}}};
  if (objective == Objective::expected) {
    chart.traces.push_back({growth.doubles() ? "4 ln 2" : "The bound for any advice",
                            Mark::reference,
                            0,
                            {{1, profile.any_advice}, {base, profile.any_advice}}});
  }
  chart.traces.push_back({"This plan", Mark::dots, 3, {profile.chosen}});
  return chart;
}

/// The finish times from one place on that axis to the first after another, and time/ℓ(time) there.
struct Course {
  Trace finishes{"Finish times", Mark::rules, 1};
  std::vector<std::pair<double, std::string>> ticks;
  std::vector<PlotPoint> ratio;
};

Course course_of(const Schedule& schedule, Radical finish, double until) {
  Course course;
  while (course.ticks.empty() || course.ticks.back().first < until) {
    const Radical next = schedule.next_finish(finish).value_or(finish);
    const double x = octaves_of(finish);
    const double end = std::min(octaves_of(next), until);
    const double length = octaves_of(schedule.profit(finish));
    course.finishes.points.push_back({x, 1.05});
    course.ticks.emplace_back(x, print(std::exchange(finish, next), 5).nearest);
    for (int step = 0; step <= 12 && x < end; ++step) {
      const double place = x + (end - x) * step / 12;
      course.ratio.push_back({place, std::exp2(place - length)});
    }
  }
  return course;
}

/// Those in a range, thinned from the last one down until their labels fit.
std::vector<std::pair<double, std::string>> ticks_within(const Course& course, double from,
                                                         double until) {
  std::vector<std::pair<double, std::string>> ticks;
  for (const auto& tick : std::views::reverse(course.ticks)) {
    if (tick.first >= from &&
        tick.first <= (ticks.empty() ? until : ticks.back().first - (until - from) / 9)) {
      ticks.push_back(tick);
    }
  }
  return ticks;
}

std::vector<Chart> first_contract_charts(Chart above, const Schedule& schedule,
                                         const Schedule& rival, double limit) {
  constexpr double most_octaves = 64;
  const auto [start, end] = above.x.range.value_or(std::pair(0.0, 1.0));
  const double from = std::clamp(octaves_of(schedule.finishes().front()) - 0.25,
                                 std::min(start, end - most_octaves), start);
  const Radical earliest = ldexp(Radical(1), std::lround(std::floor(from)));
  const Course own = course_of(schedule, schedule.next_finish(earliest).value_or(earliest), end);
  above.x.range = {from, end};
  above.x.ticks = ticks_within(own, from, end);
  above.traces.back() = own.finishes;
  const double highest = std::min(limit, 1.5 * Real(schedule.robustness()).approximate());
  return {
      above,
      {"The ratio at each time",
       above.x,
       {"Time over profit (lower is better)", false, std::pair(0.9, highest + 0.1)},
       {{"This plan", Mark::line, 0, own.ratio},
        {schedule.platform().team().is_single() ? "The best doubling plan"
                                                : "The best geometric plan",
         Mark::line, 1,
         course_of(rival, rival.next_finish(ldexp(earliest, -1)).value_or(earliest), end).ratio},
        {"The robustness allowed", Mark::reference, 0, {{from, limit}, {end, limit}}}}}};
}

/// Puts the lanes below the advice, and there the finish times of the schedule, unless they are too
/// many to tell apart.
void add_lanes(std::vector<Chart>& charts, const Schedule& schedule, const Geometric& frame) {
  constexpr long most_rules = 100;
  const Platform platform = schedule.platform();
  if (platform.is_single()) {
    return;
  }
  Chart& above = charts.front();
  const std::vector<DrawnContract> contracts = drawn_contracts(schedule, above.x, frame.phase());
  std::vector<PlotPoint>& rules = above.traces.back().points;
  rules.clear();
  for (const DrawnContract& contract : contracts) {
    if (contract.finish <= above.x.range.value_or(std::pair(0.0, 1.0)).second &&
        (rules.empty() || rules.back().x < contract.finish)) {
      rules.push_back({contract.finish, 1.05});
    }
  }
  if (std::ssize(rules) > most_rules) {
    rules.clear();
    above.title = "The advice";
  }
  charts.insert(charts.begin() + 1, lanes_chart(contracts, platform, above.x));
}

}  // namespace

std::string answer_plot(const Answer& answer) {
  const PlanProfile profile = answer.profile.value_or(PlanProfile());
  const Chart advice = advice_chart(profile.advice);
  if (const auto& beside = answer.comparison; beside && beside->best_doubling) {
    std::vector<Chart> charts =
        first_contract_charts(advice, answer.schedule, beside->best_doubling->schedule,
                              answer.request.problem.first_class()->robustness.approximate());
    if (answer.quality) {
      charts.insert(charts.begin() + 1, quality_chart(answer, charts.front().x));
    }
    add_lanes(charts, answer.schedule, profile.advice.frame);
    return draw_charts(charts, wide_canvas, "A plan: its finish times, and its ratio at each time");
  }
  const PlanProblem& problem = answer.request.problem;
  std::vector charts{advice, phase_chart(profile.phases, problem.growth(), problem.objective)};
  add_lanes(charts, answer.schedule, profile.advice.frame);
  return draw_charts(charts, wide_canvas,
                     "A plan: its finish times, and the consistency of every phase");
}

}  // namespace consched
