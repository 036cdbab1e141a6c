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

/// A failure that takes long, as a connection's timeout does, is still tried this often.
constexpr int least_retries = 8;

}  // namespace

Pacer::Pacer(Timetable timetable, Pacing pacing, const Resumption& from)
    : timetable_(std::move(timetable)), pacing_(std::move(pacing)), done_(from.done) {
  const Rational& step = pacing_.step;
  pacing_.least_budget =
      std::max(ceil(pacing_.least_budget / step) * step, floor_to(from.unlogged, step));
  do {
    slot_ = timetable_.next();
  } while (slot_.length < pacing_.least_budget || floor_to(slot_.length, step) <= done_);
}

// The largest b with b + (5/4)·overrun(b) ≤ available, where
//   overrun(b) = max(largest overrun, last overrun · min(b / last budget, 4)).
// That is at least the true overrun of a program that takes a fixed cost plus a fixed share more
// than its budget. The quarter on top is for noise: ending just late is worth nothing.
Rational Pacer::longest_within(const Rational& available) const {
  if (last_budget_.sign() == 0) {
    return available;
  }
  const Rational margin = fraction(5, 4);
  const Rational if_growing = available / (1 + margin * last_overrun_ / last_budget_);
  const Rational if_capped = available - margin * last_overrun_ * largest_overrun_growth;
  return std::min(available - margin * largest_overrun_, std::max(if_growing, if_capped));
}

PacedContract Pacer::next(const Rational& now) {
  PacedContract contract{.number = number_, .planned = slot_, .start = now};
  const Rational room = std::min(slot_.length, longest_within(slot_.due - now));
  Rational budget = floor_to(room, pacing_.step);
  if (number_ == 1 && 2 * room >= pacing_.least_budget) {
    // A first result that is a little late is better than none.
    budget = std::max(budget, pacing_.least_budget);
  }
  const bool too_late_to_retry = quick_failures_ > 0 && 2 * budget < slot_.length;
  if (budget < pacing_.least_budget || budget <= done_ || too_late_to_retry) {
    return contract;
  }
  contract.budget = budget;
  // The extra second keeps a short contract from being taken for hung on a busy machine.
  contract.cutoff = now + patience_ * (budget + largest_overrun_) + 1;
  return contract;
}

void Pacer::record(const PacedContract& contract, ContractOutcome outcome, const Rational& end) {
  const Rational taken = end - contract.start;
  pause_ = 0;
  if (outcome == ContractOutcome::failed && 2 * taken < contract.budget) {
    if (retries(contract, end)) {
      return;
    }
  } else if (outcome != ContractOutcome::skipped) {
    quick_failures_ = 0;
  }
  slot_ = timetable_.next();
  ++number_;
  if (outcome == ContractOutcome::skipped) {
    return;
  }
  last_gave_result_ = outcome == ContractOutcome::finished || outcome == ContractOutcome::rejected;
  if (last_gave_result_ && last_budget_.sign() == 0) {
    early_ends_ = 0;
  }
  count_early_end(contract, taken);
  if (outcome == ContractOutcome::hung) {
    // It may have been slow rather than stuck, and a slow program must finish some contract.
    patience_ *= 2;
  } else if (last_gave_result_) {
    learn_from_result(contract.budget, taken);
  }
}

// While a failure may pass, only the clock moves the schedule on. After that, longer budgets are
// tried at once, in case the program refuses short ones, until the run is saturated.
bool Pacer::retries(const PacedContract& contract, const Rational& end) {
  if (quick_failures_++ == 0) {
    failing_since_ = contract.start;
  }
  const Rational failing = end - failing_since_;
  const Rational limit = pacing_.retry.value_or(std::max(failing_since_, Rational(10)));
  if (limit.sign() == 0 || (failing >= limit && quick_failures_ > least_retries)) {
    return false;
  }
  early_ends_ = 0;
  // So a recovery is noticed at most a quarter later than it came.
  pause_ = std::clamp(floor_to(failing / 4, nanosecond()), fraction(1, 20), Rational(60));
  return true;
}

void Pacer::learn_from_result(const Rational& budget, const Rational& taken) {
  done_ = last_budget_ = budget;
  last_overrun_ = std::max(taken - budget, Rational());
  largest_overrun_ = std::max(largest_overrun_, last_overrun_);
  patience_ = std::max(Rational(2), std::min(patience_, 2 * taken / budget));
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
  return early_ends_ >= (last_gave_result_ ? early_successes_to_stop : early_failures_to_stop);
}

}  // namespace consched
