#include "consched/run/pacer.hpp"

#include <algorithm>
#include <utility>

#include "consched/run/clock.hpp"

namespace consched {
namespace {

/// An overrun is expected to grow with the budget, but at most this much at a time: a start-up cost
/// that dwarfs a tiny first budget says nothing about a long one.
constexpr int largest_overrun_growth = 4;

// A failure may only mean that the budget was too short, so it gets more tries.
constexpr int early_successes_to_stop = 4;
constexpr int early_failures_to_stop = 8;

Rational floor_to(const Rational& value, const Rational& step) {
  return floor(value / step) * step;
}

Rational in_whole_nanoseconds(const Radical& time) {
  const auto exact = time.rational();
  const Bits bits = 128 + std::max(octave(time), 0L);
  return floor_to(exact ? *exact : time.enclose(bits).lower(), nanosecond());
}

long first_index_of_length(const Schedule& schedule, const Rational& least) {
  const long index = schedule.last_finished(2 * least);
  return schedule.length(index) < least ? index + 1 : index;
}

}  // namespace

Pacer::Pacer(Schedule schedule, const Rational& least_budget, Rational step)
    : schedule_(std::move(schedule)),
      step_(std::move(step)),
      least_budget_(ceil(least_budget / step_) * step_),
      first_index_(first_index_of_length(schedule_, least_budget_)) {}

// The largest b with b + (5/4)·overrun(b) ≤ available, where
//   overrun(b) = max(largest overrun, last overrun · min(b / last budget, 4)).
// That is at least the true overrun of a program that takes a fixed cost plus a fixed share more
// than its budget. The quarter on top is for noise: ending just late is worth nothing.
Rational Pacer::longest_within(const Rational& available) const {
  if (profit_.sign() == 0) {
    return available;
  }
  const Rational margin = fraction(5, 4);
  const Rational if_growing = available / (1 + margin * last_overrun_ / profit_);
  const Rational if_capped = available - margin * last_overrun_ * largest_overrun_growth;
  return std::min(available - margin * largest_overrun_, std::max(if_growing, if_capped));
}

PacedContract Pacer::next(const Rational& now) {
  const long index = first_index_ + issued_++;
  PacedContract contract;
  contract.number = issued_;
  contract.planned_length = in_whole_nanoseconds(schedule_.length(index));
  contract.planned_finish = in_whole_nanoseconds(schedule_.finish(index));
  contract.start = now;
  const Rational budget = floor_to(
      std::min(contract.planned_length, longest_within(contract.planned_finish - now)), step_);
  if (budget < least_budget_ || budget <= profit_) {
    return contract;
  }
  contract.budget = budget;
  // The extra second keeps a short contract from being taken for hung on a busy machine.
  contract.cutoff = now + patience_ * (budget + largest_overrun_) + 1;
  return contract;
}

void Pacer::record(const PacedContract& contract, ContractOutcome outcome, const Rational& end) {
  if (outcome == ContractOutcome::skipped) {
    return;
  }
  const Rational taken = end - contract.start;
  last_finished_ = outcome == ContractOutcome::finished;
  if (last_finished_ && profit_.sign() == 0) {
    early_ends_ = 0;
  }
  count_early_end(contract, taken);
  if (outcome == ContractOutcome::hung) {
    // It may have been slow rather than stuck, and a slow program must finish some contract.
    patience_ *= 2;
  } else if (last_finished_) {
    profit_ = contract.budget;
    last_overrun_ = std::max(taken - contract.budget, Rational());
    largest_overrun_ = std::max(largest_overrun_, last_overrun_);
    patience_ = std::max(Rational(2), std::min(patience_, 2 * taken / contract.budget));
  }
}

void Pacer::count_early_end(const PacedContract& contract, const Rational& taken) {
  if (2 * taken >= contract.budget) {
    early_ends_ = 0;
  } else if (early_ends_ == 0 || taken > 2 * first_early_time_) {
    early_ends_ = 1;
    first_early_time_ = taken;
  } else {
    ++early_ends_;
  }
}

bool Pacer::saturated() const {
  return early_ends_ >= (last_finished_ ? early_successes_to_stop : early_failures_to_stop);
}

}  // namespace consched
