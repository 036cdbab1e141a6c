#include "consched/plan/first/tolerance/local_search.hpp"

#include <algorithm>
#include <cmath>

#include "consched/evaluate/worst_case/list_adversary.hpp"
#include "consched/number/outward.hpp"
#include "consched/plan/first/search/assignment.hpp"

namespace consched {

LocalSearch::LocalSearch(const Tails& tails, FirstClass among, Rational radius, Bits accuracy,
                         Schedule entry)
    : tails_(&tails),
      among_(std::move(among)),
      radius_(std::move(radius)),
      accuracy_(accuracy),
      incumbent_(std::move(entry)),
      ratio_(score(incumbent_)) {}

double LocalSearch::offer(const Schedule& entry) {
  const double ratio = score(entry);
  // By more than the error of the two scores.
  if (ratio < ratio_ * (1 - std::ldexp(4.0, -static_cast<int>(accuracy_)))) {
    incumbent_ = entry;
    ratio_ = ratio;
  }
  return ratio;
}

void LocalSearch::improve(double step, double finest, int trials,
                          const std::function<void()>& tick) {
  while (step > finest && trials > 0) {
    const double before = ratio_;
    for (const auto& [first, end] : movable()) {
      for (const double change : {-step, step}) {
        const double known = ratio_;
        if (const auto entry = moved(first, end, change); entry && trials-- > 0) {
          tick();
          if (offer(*entry) < known) {
            break;
          }
        }
      }
    }
    step /= ratio_ < before * (1 - step / 16) ? 1 : 2;
  }
}

double LocalSearch::score(const Schedule& entry) const {
  return rough_worst_within(entry, *tails_, radius_, accuracy_);
}

std::vector<std::pair<std::size_t, std::size_t>> LocalSearch::movable() const {
  const std::vector<Rational>& finishes = incumbent_.finishes();
  std::vector<std::pair<Rational, std::size_t>> stakes;
  stakes.reserve(finishes.size());
  for (std::size_t i = 0; i < finishes.size(); ++i) {
    stakes.emplace_back(tails_->survival_after(finishes[i], 32).upper() * finishes[i], i);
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

std::optional<Schedule> LocalSearch::moved(std::size_t first, std::size_t end, double step) const {
  std::vector<Rational> targets = incumbent_.finishes();
  for (std::size_t i = first; i < std::min(end, targets.size()); ++i) {
    const Rational change = targets[i] * outward::exact(step);
    targets[i] = short_decimal(targets[i] + change - abs(change) / 256, targets[i] + change);
  }
  Schedule entry = follow(std::move(targets), among_);
  return entry.lengths() == incumbent_.lengths() ? std::nullopt : std::optional(entry);
}

}  // namespace consched
