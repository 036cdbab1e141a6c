#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "consched/evaluate/worst_case/list_adversary.hpp"
#include "consched/number/outward.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/searches.hpp"
#include "consched/plan/first/tolerance/finish_annealing.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The schedule with the least worst case within a radius, among those that were offered. Its
/// scores are doubles, and only steer.
class TolerantIncumbent {
 public:
  TolerantIncumbent(const Tails& tails, Rational radius, Bits accuracy, const Schedule& first)
      : tails_(&tails), radius_(std::move(radius)), accuracy_(accuracy), schedule_(first) {
    offer(first);
  }

  void offer(const Schedule& schedule) {
    // It must win by more than the error of the two scores.
    if (const double ratio = rough_worst_within(schedule, *tails_, radius_, accuracy_);
        ratio < ratio_ * (1 - std::ldexp(4.0, -static_cast<int>(accuracy_)))) {
      schedule_ = schedule;
      ratio_ = ratio;
    }
  }
  const Schedule& schedule() const { return schedule_; }
  double ratio() const { return ratio_; }

 private:
  const Tails* tails_;
  Rational radius_;
  Bits accuracy_;
  Schedule schedule_;
  double ratio_ = std::numeric_limits<double>::infinity();
};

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
                             const Progress& progress, Patience patience) {
  const Interval mean = tails.advice().mean().tighten(64);
  if (radius * (1 + ldexp(1, -40)) >= mean.lower()) {
    throw InputError(fmt::format(
        "no schedule with a first contract can serve this advice within that tolerance: it "
        "reaches the mean, about {}, so every interruption could come before the first finish",
        to_decimal(mean.lower(), 7, Rounding::nearest)));
  }
  // Moving the times within s of a finish costs about s², and so takes s off the profit.
  const double reach = std::max(2 * std::sqrt(outward::up(radius / mean)), 1e-15);
  const Bits accuracy =
      std::clamp<Bits>(std::max<Bits>(14 - std::ilogb(reach), 8 - octave(gap)), 16, 40);
  TolerantIncumbent search(tails, radius, accuracy, plain.schedule);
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
    // The search to the gap itself takes most of the time.
    const Progress part = wanted == gap ? part_of(progress, 0.1, 0.9) : part_of(progress, 0, 0.1);
    const MostProfit pulled =
        most_kept_profit(distribution_of(tails, wanted), among, distance, wanted,
                         {search.schedule(), mean.upper() / plain.lower_bound}, part, patience);
    // Moves to earlier times lower the mean by just what they cost.
    lower_bound = std::max(lower_bound, (mean.lower() - distance) / pulled.upper_bound);
    search.offer(pulled.schedule);
  };
  // Coarse searches cost little, and show whether a finer one can succeed, which for a small radius
  // is hardly in doubt. Below this reach the multipliers are so high that rounding swamps the
  // gains.
  const long finer = reach < 0.3 ? 25 : 5;
  for (Rational wanted = fraction(finer, 40); !is_within(gap) && reach > 1e-6;) {
    wanted = std::max(wanted / finer, gap);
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
    // The radius is so large that moves to later times, or past several finishes, are the worst.
    for (const Schedule& found :
         annealed_within(distribution_of(tails, fraction(1, 100)), among, radius,
                         std::clamp(reach / 400, 2e-5, 1e-4), search.schedule())) {
      search.offer(found);
    }
  }
  if (progress) {
    progress(1, 1);
  }
  // Doubles chose the incumbent, and miss what a tiny radius does, so the last round is rigorous.
  return {least_exposed({plain.schedule, sooner(0.5), search.schedule()}, tails.advice(), radius),
          lower_bound};
}

}  // namespace consched
