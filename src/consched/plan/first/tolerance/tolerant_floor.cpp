#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/search/searches.hpp"

namespace consched {
namespace {

/// Rising times, with bounds on P(z > time).
struct ChanceTable {
  std::vector<double> times;
  std::vector<double> most;
  std::vector<double> least;
};

ChanceTable chance_table(const Timeline& timeline, const Outlook& outlook, double step) {
  ChanceTable table{{outlook.start / 2}};
  while (table.times.back() < 2 * outlook.end) {
    table.times.push_back(table.times.back() * (1 + step));
  }
  table.most.resize(table.times.size());
  table.least.resize(table.times.size());
  parallel_for(table.times.size(), [&](std::size_t i, std::size_t) {
    const Interval chance = timeline.chance_after(outward::exact(table.times[i], outlook.unit),
                                                  24 + std::max(std::ilogb(table.times[i]), 0));
    table.most[i] = outward::up(chance);
    table.least[i] = outward::down(chance);
  });
  return table;
}

/// At least the cost of moving, to just before each finish, the times up to `width` steps of the
/// table after it, for any finishes that grow by `growth`.
double dearest_pull(const ChanceTable& table, std::size_t width, double growth) {
  const std::vector<double>& times = table.times;
  // For the finishes up to each time of the table.
  std::vector<double> dearest{0};
  std::size_t before = 0;
  for (std::size_t k = 0; k + width + 1 < times.size(); ++k) {
    while (outward::down(times[before] * growth) < times[k + 1]) {
      ++before;
    }
    double cost = dearest[before];
    for (std::size_t i = k; i <= k + width; ++i) {
      const double mass = outward::up(table.most[i] - table.least[k + width + 1]);
      cost = outward::up(cost + outward::up(mass * outward::up(times[i + 1] - times[i])));
    }
    dearest.push_back(std::max(dearest.back(), cost));
  }
  return dearest.back();
}

}  // namespace

Outlook levelled(Outlook outlook, double radius) {
  constexpr double lowest = 0x1p-8;
  struct Slab {
    double low;
    double high;
    double chance;
  };
  outlook.start = std::min(outlook.start, lowest);
  std::vector<Slab> slabs;
  for (int octave = std::ilogb(lowest); octave < std::ilogb(outlook.end); ++octave) {
    const double low = std::ldexp(1.0, octave);
    slabs.push_back({low, 2 * low, outlook.chance(low)});
  }
  // At least ∫ max(P(z > t) − level/t, 0) dt. Before the slabs level/t is at least 1, and after
  // them t·P(z > t) is at most `outside`.
  const auto cost = [&](double level) {
    double total = 0;
    for (const auto& [low, high, chance] : slabs) {
      const double height = outward::up(std::max(chance - outward::down(level / high), 0.0));
      total = outward::up(total + outward::up(height * outward::up(high - low)));
    }
    return total;
  };
  const double least = std::max(lowest, outlook.outside);
  double level = 8;
  for (int round = 0; round < 24 && slabs.size() < 1000; ++round) {
    std::vector<Slab> finer;
    for (const Slab& slab : slabs) {
      const double middle =
          slab.high * slab.chance > level ? (slab.low + slab.high) / 2 : slab.high;
      finer.push_back({slab.low, middle, slab.chance});
      if (middle < slab.high) {
        finer.push_back({middle, slab.high, outlook.chance(middle)});
      }
    }
    slabs = std::move(finer);
    for (int bit = 2; bit > -30; --bit) {
      const double step = std::ldexp(1.0, bit);
      level -= level - step >= least && cost(level - step) <= radius ? step : 0;
    }
  }
  outlook.chance = [chance = outlook.chance, level](double time) {
    return std::min(chance(time), outward::up(level / time));
  };
  outlook.corner = nullptr;
  outlook.discrete = nullptr;
  return outlook;
}

double affordable_reach(const Timeline& timeline, const Outlook& outlook,
                        const Rational& robustness, double radius) {
  constexpr double most_steps = 20000;
  const double growth = outward::down(least_growth(robustness).enclose(64));
  const double step = std::max(std::min(std::sqrt(radius), 0.5) / 96,
                               std::log(4 * outlook.end / outlook.start) / most_steps);
  if (1 + 2 * step >= growth) {
    return 0;
  }
  const ChanceTable table = chance_table(timeline, outlook, step);
  // With a reach below 1, the finishes outside the table move only times outside the outlook, each
  // by less than itself times the reach.
  std::size_t width = 0;
  for (std::size_t more = 256; more > 0; more /= 2) {
    const double reach = std::expm1(step * static_cast<double>(width + more + 2));
    if (reach < 0.9 && outward::up(dearest_pull(table, width + more, growth) +
                                   reach * outlook.outside) <= radius) {
      width += more;
    }
  }
  double factor = 2;
  for (std::size_t k = 0; k + width < table.times.size(); ++k) {
    factor = std::min(factor, outward::down(table.times[k + width] / table.times[k]));
  }
  return std::max(factor - 1, 0.0);
}

Rational floor_within(const Timeline& timeline, const FirstClass& among, const Rational& radius) {
  const Rational gap = fraction(1, 500);
  const Outlook outlook = outlook_of(timeline, 4 * gap);
  const double scaled = outward::down(ldexp(radius, -outlook.unit));
  // One distribution for all schedules is the stronger attack on sharp peaks.
  Rational ceiling = most_profit(levelled(outlook, scaled), among, gap).ceiling;
  // After the pull a schedule earns what its copy, stretched by 1 + reach, earns under the advice,
  // divided by that factor.
  const Rational stretch =
      1 + outward::exact(affordable_reach(timeline, outlook, among.robustness, scaled));
  if (stretch > 1) {
    const FirstClass stretched{among.first * stretch, among.robustness};
    ceiling = std::min(ceiling, most_profit(outlook, stretched, gap).ceiling / stretch);
  }
  return (timeline.advice().mean().tighten(64).lower() - radius) / ceiling;
}

}  // namespace consched
