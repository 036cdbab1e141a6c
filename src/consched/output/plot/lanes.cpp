#include "consched/output/plot/lanes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace consched {
namespace {

constexpr long lane_colours = 6;

std::string colour_name(long colour, long problems) {
  if (problems == 1) {
    return "Contracts";
  }
  return colour + lane_colours < problems
             ? fmt::format("Problems {}, {}{}", colour + 1, colour + 1 + lane_colours,
                           colour + 2 * lane_colours < problems ? ", ..." : "")
             : fmt::format("Problem {}", colour + 1);
}

}  // namespace

double octaves_of(const Radical& time) {
  return (log(time.enclose(64)) / Interval::ln2(64)).approximate();
}

std::vector<DrawnContract> drawn_contracts(const Schedule& schedule, const ChartAxis& time,
                                           const Radical& origin) {
  const auto [from, until] = time.range.value_or(std::pair(0.0, 1.0));
  const Platform platform = schedule.platform();
  std::vector<DrawnContract> drawn;
  if (const auto& geometric = schedule.geometric()) {
    // A small base has too many finishes in view to work each out exactly.
    const double phase = octaves_of(geometric->phase() / origin);
    const double step = octaves_of(geometric->growth().base());
    const auto place = [&](long index) { return phase + step * static_cast<double>(index); };
    const long round = platform.team().processors;
    for (long i = std::lround(std::ceil((from - phase) / step)); place(i - round) < until; ++i) {
      for (long team = 0; team < platform.teams(); ++team) {
        const auto [processor, problem] = platform.turn(team, i);
        drawn.push_back({place(i - round), place(i), processor, problem});
      }
    }
    return drawn;
  }
  // Within a round from the end of the view, each processor finishes what it is running there.
  const Radical end = ldexp(origin, std::lround(std::ceil(until)));
  Radical latest = schedule.listed_past(end.enclose(64).upper()).finishes().back();
  if (const auto& growth = schedule.round_robin()) {
    latest = growth->times(latest, platform.team().processors);
  }
  for (const auto& [length, finish, processor, problem] : schedule.contracts({}, latest)) {
    const Rational start = finish.coefficient() - length.coefficient();
    const DrawnContract own{start.sign() > 0 ? octaves_of(start / origin) : from,
                            octaves_of(finish / origin), processor, problem};
    if (own.finish > from && own.start < until) {
      drawn.push_back(own);
    }
  }
  return drawn;
}

Chart lanes_chart(const std::vector<DrawnContract>& contracts, Platform platform,
                  const ChartAxis& time) {
  const auto [from, until] = time.range.value_or(std::pair(0.0, 1.0));
  const auto lanes = static_cast<double>(platform.processors);
  Chart chart{"What each processor runs", time, {"Processor", false, std::pair(lanes + 0.5, 0.5)}};
  for (long number = 1; number <= platform.processors; number += (platform.processors + 11) / 12) {
    chart.y.ticks.emplace_back(number, std::to_string(number));
  }
  for (long colour = 0; colour < std::min(platform.problems, lane_colours); ++colour) {
    chart.traces.push_back(
        {colour_name(colour, platform.problems), Mark::boxes, static_cast<std::size_t>(colour)});
  }
  for (const auto& [start, finish, processor, problem] : contracts) {
    // A gap tells a contract from the one before it.
    const double left =
        std::max(start + std::min((until - from) / 200, (finish - start) / 5), from);
    const auto lane = static_cast<double>(processor + 1);
    auto& corners = chart.traces.at(static_cast<std::size_t>(problem % lane_colours)).points;
    corners.insert(corners.end(), {{left, lane - 0.35}, {std::min(finish, until), lane + 0.35}});
  }
  return chart;
}

}  // namespace consched
