#include "consched/schedule/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// How many of the finishes are at or before a time.
std::size_t finished_by(const std::vector<Rational>& finishes, const Radical& time) {
  const auto later = std::ranges::partition_point(
      finishes, [&](const Rational& finish) { return Radical(finish) <= time; });
  return static_cast<std::size_t>(later - finishes.begin());
}

/// Whether the rule must list more to reach past the time.
bool is_unlisted(const Schedule& schedule, const Radical& time) {
  return schedule.limit() && Radical(schedule.finishes().back()) <= time;
}

}  // namespace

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

Schedule::Schedule(std::vector<Rational> lengths, std::optional<Rational> limit)
    : limit_(std::move(limit)) {
  if (lengths.empty()) {
    throw InputError("a schedule needs at least one contract");
  }
  for (Rational& length : lengths) {
    append(std::move(length));
  }
  if (!limit_) {
    return;
  }
  require_robustness(*limit_);
  if (std::ranges::adjacent_find(lengths_, std::greater_equal()) != lengths_.end()) {
    throw InputError("each contract must be longer than the one before it");
  }
  if (worst_listed().ratio > *limit_ || !can_go_on(lengths_.back(), finishes_.back(), *limit_)) {
    throw InputError("these contracts cannot go on for ever within a robustness of " +
                     to_exact_text(*limit_));
  }
}

void Schedule::append(Rational length) {
  if (length.sign() <= 0) {
    throw InputError(fmt::format("contract {} must have a positive length, but has {}",
                                 lengths_.size() + 1, to_exact_text(length)));
  }
  finishes_.push_back(lengths_.empty() ? length : finishes_.back() + length);
  profits_.push_back(lengths_.empty() ? length : std::max(profits_.back(), length));
  lengths_.push_back(std::move(length));
}

Schedule Schedule::listed_past(const Rational& time) const {
  Schedule longer = *this;
  while (limit_ && longer.finishes_.back() <= time) {
    longer.append(next_length(longer.lengths_.back(), longer.finishes_.back(), *limit_));
  }
  return longer;
}

Schedule Schedule::scaled(const Rational& factor) const {
  if (geometric_) {
    return Geometric::finishing_at(geometric_->phase() * factor);
  }
  Schedule result = *this;
  for (auto* times : {&result.lengths_, &result.finishes_, &result.profits_}) {
    std::ranges::for_each(*times, [&](Rational& time) { time *= factor; });
  }
  return result;
}

Radical Schedule::profit(const Radical& time) const {
  if (geometric_) {
    return geometric_->profit(time);
  }
  if (is_unlisted(*this, time)) {
    return listed_past(time.enclose(64).upper()).profit(time);
  }
  const std::size_t finished = finished_by(finishes_, time);
  return finished == 0 ? Radical() : profits_[finished - 1];
}

std::optional<Radical> Schedule::next_finish(const Radical& time) const {
  if (geometric_) {
    return geometric_->finish(geometric_->last_finished(time) + 1);
  }
  if (is_unlisted(*this, time)) {
    return listed_past(time.enclose(64).upper()).next_finish(time);
  }
  const std::size_t finished = finished_by(finishes_, time);
  return finished < finishes_.size() ? std::optional<Radical>(finishes_[finished]) : std::nullopt;
}

std::vector<Contract> Schedule::contracts(const Radical& earliest, const Radical& latest) const {
  std::vector<Contract> found;
  if (geometric_) {
    for (long i = geometric_->last_finished(earliest); geometric_->finish(i) <= latest; ++i) {
      found.push_back({geometric_->length(i), geometric_->finish(i)});
    }
  }
  const Schedule whole = listed_past(latest.enclose(64).upper());
  for (std::size_t i = 0, end = finished_by(whole.finishes_, latest); i < end; ++i) {
    found.push_back({whole.lengths_[i], whole.finishes_[i]});
  }
  std::erase_if(found, [&](const Contract& contract) { return contract.finish < earliest; });
  return found;
}

WorstInterruption Schedule::worst_listed() const {
  WorstInterruption worst{1, finishes_.front(), false};
  for (std::size_t i = 1; i < finishes_.size(); ++i) {
    if (Rational ratio = finishes_[i] / profits_[i - 1]; ratio > worst.ratio) {
      worst = {std::move(ratio), finishes_[i], true};
    }
  }
  return worst;
}

Rational Schedule::robustness() const {
  if (!limit_) {
    return geometric_ ? geometric_->robustness() : worst_listed().ratio;
  }
  // A doubled contract ends at the ratio ρ + 2 and halves ρ − 2, so the later ratios lie between
  // that one and their limit 4. A contract that is less than doubled ends at the limit exactly.
  const Rational next = finishes_.back() / lengths_.back() + 2;
  return std::max({worst_listed().ratio, Rational(4), std::min(next, *limit_)});
}

std::optional<Rational> Schedule::far_ratio() const {
  if (!limit_) {
    return std::nullopt;
  }
  const Rational rho = finishes_.back() / lengths_.back();
  if (rho <= *limit_ - 2) {
    return 4;
  }
  // At ρ = ζ₂ it never doubles, and every later ratio is the limit.
  return rho * rho == *limit_ * (rho - 1) ? limit_ : std::nullopt;
}

}  // namespace consched
