#include "consched/schedule/endless_schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

void require_robustness(const Rational& robustness) {
  if (robustness < 4) {
    throw InputError(fmt::format(
        "the robustness must be at least 4, but is {}: no schedule can go on for ever below 4",
        to_exact_text(robustness)));
  }
}

bool can_go_on(const Rational& length, const Rational& finish, const Rational& robustness) {
  const Rational rho = finish / length;
  return robustness >= 4 && (2 * rho <= robustness || rho * rho <= robustness * (rho - 1));
}

Rational next_length(const Rational& length, const Rational& finish, const Rational& robustness) {
  return std::min(2 * length, robustness * length - finish);
}

EndlessSchedule::EndlessSchedule(std::vector<Rational> lengths, Rational limit)
    : listed_(std::move(lengths)), limit_(std::move(limit)) {
  require_robustness(limit_);
  const auto& all = listed_.lengths();
  if (std::ranges::adjacent_find(all, std::greater_equal()) != all.end()) {
    throw InputError("each contract must be longer than the one before it");
  }
  if (listed_.acceleration_ratio().ratio > limit_ ||
      !can_go_on(all.back(), listed_.finishes().back(), limit_)) {
    throw InputError("these contracts cannot go on for ever within a robustness of " +
                     to_exact_text(limit_));
  }
}

EndlessSchedule EndlessSchedule::listed_past(const Rational& time) const {
  std::vector<Rational> lengths = listed_.lengths();
  for (Rational finish = listed_.finishes().back(); finish <= time; finish += lengths.back()) {
    lengths.push_back(next_length(lengths.back(), finish, limit_));
  }
  return {std::move(lengths), limit_};
}

EndlessSchedule EndlessSchedule::scaled(const Rational& factor) const {
  return {listed_.scaled(factor).lengths(), limit_};
}

Rational EndlessSchedule::profit(const Rational& time) const {
  return time <= listed_.finishes().back() ? listed_.profit(time)
                                           : listed_past(time).listed_.profit(time);
}

Rational EndlessSchedule::acceleration_ratio() const {
  // A doubled contract ends at the ratio ρ + 2 and halves ρ − 2, so the later ratios lie between
  // that one and their limit 4. A contract that is less than doubled ends at the limit exactly.
  const Rational next = listed_.finishes().back() / listed_.lengths().back() + 2;
  return std::max({listed_.acceleration_ratio().ratio, Rational(4), std::min(next, limit_)});
}

bool EndlessSchedule::doubles_from_here() const {
  return listed_.finishes().back() <= (limit_ - 2) * listed_.lengths().back();
}

}  // namespace consched
