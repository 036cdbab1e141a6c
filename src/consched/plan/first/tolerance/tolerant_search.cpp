#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <utility>
#include <vector>

#include "consched/number/print.hpp"
#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/plan/first/search/sketch.hpp"
#include "consched/plan/first/tolerance/contest.hpp"
#include "consched/plan/first/tolerance/list_adversary.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The chances at times rounded down to `bits` bits, each worked out once.
Outlook tabulated(Outlook outlook, int bits) {
  struct Table {
    std::mutex lock;
    std::unordered_map<double, double> chances;
  };
  outlook.chance = [chance = outlook.chance, bits, table = std::make_shared<Table>()](double time) {
    const int shift = bits - std::ilogb(time);
    const double rounded = std::ldexp(std::floor(std::ldexp(time, shift)), -shift);
    const std::scoped_lock guard(table->lock);
    const auto [known, is_new] = table->chances.try_emplace(rounded);
    return is_new ? known->second = chance(rounded) : known->second;
  };
  outlook.corner = nullptr;
  outlook.discrete = nullptr;
  return outlook;
}

/// The advice with each time moved earlier by a factor from 1 to 1 + reach. A finish then earns
/// about what it keeps when the times that near to it are moved before it.
Outlook blurred(Outlook outlook, double reach) {
  constexpr int parts = 8;
  outlook.chance = [chance = outlook.chance, reach](double time) {
    double total = 0;
    for (int part = 0; part < parts; ++part) {
      total += chance(time * (1 + reach * (part + 0.5) / parts));
    }
    return total / parts;
  };
  outlook.start /= 1 + reach;
  return outlook;
}

/// Tries the plans for blurred advice: wider blurs from `reach` on while they help, then narrower.
void try_blurs(Contest& contest, const Outlook& outlook, const FirstClass& among, double reach,
               const std::function<void()>& tick) {
  const auto attempt = [&](double blur) {
    tick();
    const Rational gap = outward::exact(std::clamp(blur / 16, 2e-3, 1e-2));
    return contest.enter(most_profit(blurred(outlook, blur), among, gap).schedule);
  };
  const double middle = attempt(reach);
  for (const double factor : {1.6, 1 / 1.6}) {
    double last = middle;
    double blur = reach * factor;
    for (int step = 0; step < 6 && blur < 4; ++step, blur *= factor) {
      if (const double ratio = attempt(blur); ratio >= std::exchange(last, ratio)) {
        break;
      }
    }
  }
}

/// For a radius so large that moves to later times, or past several finishes, are the worst.
void search_by_trial(Contest& contest, const Timeline& timeline, const FirstClass& among,
                     const Rational& radius, double reach, const Progress& progress) {
  constexpr int trials = 200;
  const std::function<void()> tick = [&, done = std::size_t{0}]() mutable {
    if (progress) {
      progress(std::min<std::size_t>(++done, trials + 40), trials + 41);
    }
  };
  const Rational mean = timeline.advice().mean().tighten(64).lower();
  const Outlook table =
      tabulated(outlook_of(timeline, fraction(1, 100)), std::clamp(6 - std::ilogb(reach), 8, 14));
  try_blurs(contest, table, among, reach, tick);
  // It pays to have more and shorter contracts to fall back on.
  for (FirstClass safer = among; radius * 200 > mean;) {
    const double before = contest.ratio();
    safer.first =
        std::min({safer.first, contest.winner().listed().lengths().front(), mean - radius}) *
        fraction(1, 4);
    safer.robustness = safer.robustness < 5 ? 4 : (safer.robustness + 4) / 2;
    try_blurs(contest, table, safer, reach, tick);
    if (contest.ratio() > before * 0.995 && (safer.robustness == 4 || before < 3)) {
      break;
    }
  }
  contest.shake(std::min(reach / 4, 0.2), reach / 80, trials, tick);
}

/// A later one wins only if its worst case is shown to be smaller.
EndlessSchedule least_exposed(const std::vector<EndlessSchedule>& schedules, const Advice& advice,
                              const Rational& radius) {
  const EndlessSchedule* best = &schedules.front();
  std::optional<WorstCase> least;
  for (const EndlessSchedule& schedule : schedules) {
    const auto worst = worst_within(schedule, advice, radius);
    if (worst && (!least || less(worst->ratio, least->ratio, {32, 64}) == Truth::yes)) {
      best = &schedule;
      least = worst;
    }
  }
  return *best;
}

}  // namespace

FirstResult least_worst_case(const Timeline& timeline, const FirstClass& among,
                             const Rational& radius, const Rational& gap, const FirstResult& plain,
                             const Progress& progress) {
  const Interval mean = timeline.advice().mean().tighten(64);
  if (radius * (1 + ldexp(1, -40)) >= mean.lower()) {
    throw InputError(fmt::format(
        "no schedule with a first contract can serve this advice within a tolerance of {}: that is "
        "its mean or more, so every interruption could come before the first finish",
        to_decimal(radius, 7, Rounding::nearest)));
  }
  // Moving the times within s of a finish costs about s², and so takes s off the profit.
  const double reach = std::max(2 * std::sqrt(outward::up(radius / mean)), 1e-15);
  const Bits accuracy =
      std::clamp<Bits>(std::max<Bits>(14 - std::ilogb(reach), 8 - octave(gap)), 16, 40);
  Contest contest(timeline, among, radius, accuracy, plain.schedule);
  const auto sooner = [&](double share) {
    const Rational change = outward::exact(share * reach);
    return plain.schedule.scaled(short_decimal(1 / (1 + change), 1 / (1 + change * 7 / 8)));
  };
  for (const double share : {0.125, 0.25, 0.5}) {
    contest.enter(sooner(share));
  }
  Rational floor = plain.floor;
  const auto is_within = [&](const Rational& wanted) {
    return contest.ratio() <= (floor * (1 + wanted * 99 / 100)).approximate();
  };
  const auto pull = [&](const Rational& distance, const Rational& wanted) {
    const MostProfit pulled =
        most_pulled_profit(outlook_of(timeline, wanted), among, distance, wanted,
                           {plain.schedule, mean.upper() / plain.floor}, progress);
    // Moves to earlier times lower the mean by just what they cost.
    floor = std::max(floor, (mean.lower() - distance) / pulled.ceiling);
    contest.enter(pulled.schedule);
  };
  // Coarse searches cost little, and show whether a finer one can succeed. Below this reach the
  // prices are so high that rounding swamps the gains.
  for (Rational wanted = fraction(1, 8); !is_within(gap) && reach > 1e-6;) {
    wanted = std::max(wanted / 5, gap);
    if (!is_within(wanted)) {
      pull(radius, wanted);
    }
    if (wanted == gap || !is_within(wanted * 3 / 2)) {
      break;
    }
  }
  // A floor for a smaller radius holds too, and is the higher one where the stretches overlap.
  if (!is_within(fraction(1, 20)) && 8 * radius > mean.lower()) {
    pull(mean.lower() / 8, fraction(1, 50));
  }
  if (!is_within(gap)) {
    search_by_trial(contest, timeline, among, radius, reach, progress);
  }
  if (progress) {
    progress(1, 1);
  }
  // Doubles chose the winner, and miss what a tiny radius does, so the last round is rigorous.
  return {least_exposed({plain.schedule, sooner(0.5), contest.winner()}, timeline.advice(), radius),
          floor};
}

}  // namespace consched
