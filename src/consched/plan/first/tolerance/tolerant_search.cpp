#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <utility>
#include <vector>

#include "consched/evaluate/worst_case/list_adversary.hpp"
#include "consched/number/outward.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/plan/first/tolerance/local_search.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The survival at times rounded down to `bits` bits, each worked out once.
Distribution tabulated(Distribution distribution, int bits) {
  struct Table {
    std::mutex lock;
    std::unordered_map<double, double> survivals;
  };
  distribution.survival = [survival = distribution.survival, bits,
                           table = std::make_shared<Table>()](double time) {
    const int shift = bits - std::ilogb(time);
    const double rounded = std::ldexp(std::floor(std::ldexp(time, shift)), -shift);
    const std::scoped_lock guard(table->lock);
    const auto [known, is_new] = table->survivals.try_emplace(rounded);
    return is_new ? known->second = survival(rounded) : known->second;
  };
  distribution.corner = nullptr;
  distribution.discrete = nullptr;
  return distribution;
}

/// The advice with each time moved earlier by a factor from 1 to 1 + reach. A finish then earns
/// about what it keeps when the times that near to it are moved before it.
Distribution blurred(Distribution distribution, double reach) {
  constexpr int parts = 8;
  distribution.survival = [survival = distribution.survival, reach](double time) {
    double total = 0;
    for (int part = 0; part < parts; ++part) {
      total += survival(time * (1 + reach * (part + 0.5) / parts));
    }
    return total / parts;
  };
  distribution.start /= 1 + reach;
  return distribution;
}

/// Tries the plans for blurred advice: wider blurs from `reach` on while they help, then narrower.
void try_blurs(LocalSearch& search, const Distribution& distribution, const FirstClass& among,
               double reach, const std::function<void()>& tick) {
  const auto attempt = [&](double blur) {
    tick();
    const Rational gap = outward::exact(std::clamp(blur / 16, 2e-3, 1e-2));
    return search.offer(most_profit(blurred(distribution, blur), among, gap).schedule);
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
void search_by_trial(LocalSearch& search, const Tails& tails, const FirstClass& among,
                     const Rational& radius, double reach, const Progress& progress) {
  constexpr int trials = 200;
  const std::function<void()> tick = [&, done = std::size_t{0}]() mutable {
    if (progress) {
      progress(std::min<std::size_t>(++done, trials + 40), trials + 41);
    }
  };
  const Rational mean = tails.advice().mean().tighten(64).lower();
  const Distribution table =
      tabulated(distribution_of(tails, fraction(1, 100)), std::clamp(6 - std::ilogb(reach), 8, 14));
  try_blurs(search, table, among, reach, tick);
  // It pays to have more and shorter contracts to fall back on.
  for (FirstClass safer = among; radius * 200 > mean;) {
    const double before = search.ratio();
    safer.first = std::min({safer.first, search.incumbent().lengths().front(), mean - radius}) *
                  fraction(1, 4);
    safer.robustness = safer.robustness < 5 ? 4 : (safer.robustness + 4) / 2;
    try_blurs(search, table, safer, reach, tick);
    if (search.ratio() > before * 0.995 && (safer.robustness == 4 || before < 3)) {
      break;
    }
  }
  search.improve(std::min(reach / 4, 0.2), reach / 80, trials, tick);
}

/// A later one wins only if its worst case is shown to be smaller.
Schedule least_exposed(const std::vector<Schedule>& schedules, const Advice& advice,
                       const Rational& radius) {
  const Schedule* best = &schedules.front();
  std::optional<WorstCase> least;
  for (const Schedule& schedule : schedules) {
    const auto worst = worst_within(schedule, advice, radius);
    if (worst && (!least || less(worst->ratio, least->ratio, {32, 64}) == Truth::yes)) {
      best = &schedule;
      least = worst;
    }
  }
  return *best;
}

}  // namespace

FirstResult least_worst_case(const Tails& tails, const FirstClass& among, const Rational& radius,
                             const Rational& gap, const FirstResult& plain,
                             const Progress& progress) {
  const Interval mean = tails.advice().mean().tighten(64);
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
  LocalSearch search(tails, among, radius, accuracy, plain.schedule);
  const auto sooner = [&](double share) {
    const Rational change = outward::exact(share * reach);
    return plain.schedule.scaled(short_decimal(1 / (1 + change), 1 / (1 + change * 7 / 8)));
  };
  for (const double share : {0.125, 0.25, 0.5}) {
    search.offer(sooner(share));
  }
  Rational lower_bound = plain.lower_bound;
  const auto is_within = [&](const Rational& wanted) {
    return search.ratio() <= (lower_bound * (1 + wanted * 99 / 100)).approximate();
  };
  const auto bound_within = [&](const Rational& distance, const Rational& wanted) {
    const MostProfit pulled =
        most_kept_profit(distribution_of(tails, wanted), among, distance, wanted,
                         {plain.schedule, mean.upper() / plain.lower_bound}, progress);
    // Moves to earlier times lower the mean by just what they cost.
    lower_bound = std::max(lower_bound, (mean.lower() - distance) / pulled.upper_bound);
    search.offer(pulled.schedule);
  };
  // Coarse searches cost little, and show whether a finer one can succeed. Below this reach the
  // multipliers are so high that rounding swamps the gains.
  for (Rational wanted = fraction(1, 8); !is_within(gap) && reach > 1e-6;) {
    wanted = std::max(wanted / 5, gap);
    if (!is_within(wanted)) {
      bound_within(radius, wanted);
    }
    if (wanted == gap || !is_within(wanted * 3 / 2)) {
      break;
    }
  }
  // A lower bound for a smaller radius holds too, and is the higher one where the stretches
  // overlap.
  if (!is_within(fraction(1, 20)) && 8 * radius > mean.lower()) {
    bound_within(mean.lower() / 8, fraction(1, 50));
  }
  if (!is_within(gap)) {
    search_by_trial(search, tails, among, radius, reach, progress);
  }
  if (progress) {
    progress(1, 1);
  }
  // Doubles chose the incumbent, and miss what a tiny radius does, so the last round is rigorous.
  return {least_exposed({plain.schedule, sooner(0.5), search.incumbent()}, tails.advice(), radius),
          lower_bound};
}

}  // namespace consched
