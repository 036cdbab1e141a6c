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

/// The schedule with the least worst case among those that were tried.
class Contest {
 public:
  Contest(const Timeline& timeline, FirstClass among, Rational radius, Bits accuracy,
          EndlessSchedule entry)
      : timeline_(&timeline),
        among_(std::move(among)),
        radius_(std::move(radius)),
        accuracy_(accuracy),
        winner_(std::move(entry)),
        ratio_(score(winner_)) {}

  /// Its worst case.
  double enter(const EndlessSchedule& entry) {
    const double ratio = score(entry);
    // By more than the error of the two scores.
    if (ratio < ratio_ * (1 - std::ldexp(4.0, -static_cast<int>(accuracy_)))) {
      winner_ = entry;
      ratio_ = ratio;
    }
    return ratio;
  }

  /// Moves single finishes, and all those up to one or from one on, while that helps.
  void shake(double step, double finest, int trials, const std::function<void()>& tick) {
    while (step > finest && trials > 0) {
      const double before = ratio_;
      for (const auto& [first, end] : movable()) {
        for (const double change : {-step, step}) {
          const double known = ratio_;
          if (const auto entry = moved(first, end, change); entry && trials-- > 0) {
            tick();
            if (enter(*entry) < known) {
              break;
            }
          }
        }
      }
      step /= ratio_ < before * (1 - step / 16) ? 1 : 2;
    }
  }

  const EndlessSchedule& winner() const { return winner_; }
  double ratio() const { return ratio_; }

 private:
  double score(const EndlessSchedule& entry) const {
    return rough_worst_within(entry, *timeline_, radius_, accuracy_);
  }

  /// Ranges of indices around the contracts that earn most.
  std::vector<std::pair<std::size_t, std::size_t>> movable() const {
    const std::vector<Rational>& finishes = winner_.listed().finishes();
    std::vector<std::pair<Rational, std::size_t>> stakes;
    stakes.reserve(finishes.size());
    for (std::size_t i = 0; i < finishes.size(); ++i) {
      stakes.emplace_back(timeline_->chance_after(finishes[i], 32).upper() * finishes[i], i);
    }
    std::ranges::sort(stakes, std::greater());
    std::vector<std::pair<std::size_t, std::size_t>> ranges{{0, finishes.size()}};
    for (std::size_t k = 0; k < std::min<std::size_t>(stakes.size(), 4); ++k) {
      const std::size_t i = stakes[k].second;
      ranges.insert(ranges.end(), {{i, i + 1}, {0, i}, {i + 1, finishes.size()}});
    }
    std::erase_if(ranges, [](const auto& range) { return range.first == range.second; });
    return ranges;
  }

  std::optional<EndlessSchedule> moved(std::size_t first, std::size_t end, double step) const {
    std::vector<Rational> targets = winner_.listed().finishes();
    for (std::size_t i = first; i < std::min(end, targets.size()); ++i) {
      const Rational change = targets[i] * outward::exact(step);
      targets[i] = short_decimal(targets[i] + change - abs(change) / 256, targets[i] + change);
    }
    EndlessSchedule entry = follow(std::move(targets), among_);
    return entry.listed().lengths() == winner_.listed().lengths() ? std::nullopt
                                                                  : std::optional(entry);
  }

  const Timeline* timeline_;
  FirstClass among_;
  Rational radius_;
  Bits accuracy_;
  EndlessSchedule winner_;
  double ratio_;
};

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

EndlessSchedule schedule_within(const Timeline& timeline, const FirstClass& among,
                                const Rational& radius, const EndlessSchedule& plain,
                                const Progress& progress) {
  constexpr int trials = 200;
  const Interval mean = timeline.advice().mean().tighten(64);
  if (radius * (1 + ldexp(1, -40)) >= mean.lower()) {
    throw InputError(fmt::format(
        "no schedule with a first contract can serve this advice within a tolerance of {}: that is "
        "its mean or more, so every interruption could come before the first finish",
        to_decimal(radius, 7, Rounding::nearest)));
  }
  const std::function<void()> tick = [&, done = std::size_t{0}]() mutable {
    if (progress) {
      progress(std::min<std::size_t>(++done, trials + 40), trials + 41);
    }
  };
  const Outlook outlook = outlook_of(timeline, fraction(1, 100));
  // Moving the times within s of a finish costs about s², and so takes s off the profit.
  const double reach = std::max(2 * std::sqrt(outward::up(radius / mean)), 1e-15);
  const int bits = std::max(-std::ilogb(reach), 2);
  Contest contest(timeline, among, radius, std::min(14 + bits, 40), plain);
  const auto sooner = [&](double share) {
    const Rational change = outward::exact(share * reach);
    return plain.scaled(short_decimal(1 / (1 + change), 1 / (1 + change * 7 / 8)));
  };
  for (const double share : {0.125, 0.25, 0.5}) {
    contest.enter(sooner(share));
  }
  const Outlook table = tabulated(outlook, std::min(bits + 6, 14));
  try_blurs(contest, table, among, reach, tick);
  // Against a large radius it pays to have more and shorter contracts to fall back on.
  for (FirstClass safer = among; radius * 200 > mean.lower();) {
    const double before = contest.ratio();
    safer.first = std::min({safer.first, contest.winner().listed().lengths().front(),
                            mean.lower() - radius}) *
                  fraction(1, 4);
    safer.robustness = safer.robustness < 5 ? 4 : (safer.robustness + 4) / 2;
    try_blurs(contest, table, safer, reach, tick);
    if (contest.ratio() > before * 0.995 && (safer.robustness == 4 || before < 3)) {
      break;
    }
  }
  contest.shake(std::min(reach / 4, 0.2), reach / 80, trials, tick);
  if (progress) {
    progress(1, 1);
  }
  // Doubles chose the winner, and miss what a tiny radius does, so the last round is rigorous.
  return least_exposed({plain, sooner(0.5), contest.winner()}, timeline.advice(), radius);
}

}  // namespace consched
