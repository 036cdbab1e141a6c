#include "consched/run/problem_pace.hpp"

#include <algorithm>
#include <cmath>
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

/// The least work cannot be made shorter, so it is waited for as if it had this budget.
constexpr int least_work_seconds = 60;

}  // namespace

ProblemPace::ProblemPace(Pacing pacing, const Timetable& timetable, const Resumption& from)
    : pacing_(std::move(pacing)),
      overhead_(timetable.overhead),
      resumed_(from.done),
      done_(from.done),
      over_(from.held.solved) {
  const Rational& step = pacing_.step;
  least_budget_ =
      std::max({step, ceil(pacing_.least_budget.value_or(timetable.least_budget) / step) * step,
                floor_to(from.unlogged, step)});
  if (pacing_.work) {
    work_.emplace(*pacing_.work, overhead_.approximate());
    for (const WorkTiming& timing : from.timings) {
      work_->learn(timing);
    }
    over_ = over_ || work_->done() == most_work;
  }
}

bool ProblemPace::wants(const Slot& slot) const {
  const Rational budget = floor_to(slot.length - overhead_, pacing_.step);
  return !over_ && budget >= least_budget_ && budget > resumed_;
}

// The largest b with b + (5/4)·overrun(b) ≤ available, where
//   overrun(b) = max(largest overrun, last overrun · min(b / last budget, 4)).
// That is at least the true overrun of a program that takes a fixed cost plus a fixed share more
// than its budget. The quarter on top is for noise: ending just late is worth nothing.
Rational ProblemPace::longest_within(const Rational& available) const {
  if (last_budget_.sign() == 0) {
    return available;
  }
  const Rational margin = fraction(5, 4);
  const Rational if_growing = available / (1 + margin * last_overrun_ / last_budget_);
  const Rational if_capped = available - margin * last_overrun_ * largest_overrun_growth;
  return std::min(available - margin * largest_overrun_, std::max(if_growing, if_capped));
}

void ProblemPace::give_time(PacedContract& contract, bool opens) const {
  const Slot& slot = contract.planned;
  const Rational room =
      std::min(slot.length - overhead_, longest_within(slot.due - contract.start - overhead_));
  Rational budget = floor_to(room, pacing_.step);
  if (opens && 2 * room >= least_budget_) {
    // A first result that is a little late is better than none.
    budget = std::max(budget, least_budget_);
  }
  if (budget >= least_budget_ && budget > done_) {
    contract.budget = budget;
    contract.forecast = overhead_ + budget;
  }
}

void ProblemPace::give_work(PacedContract& contract, const WorkRate& rate) const {
  const Slot& slot = contract.planned;
  const Rational available = slot.due - contract.start;
  const WorkTiming order = rate.order(slot.length.approximate(), available.approximate());
  const Rational room = floor_to(std::min(slot.length, available) - overhead_, pacing_.step);
  if (order.work > 0 && room.sign() > 0) {
    contract.budget = room;
    contract.work = order.work;
    contract.forecast = std::lround(std::min(order.seconds, 1e9) * 1e9) * nanosecond();
  }
}

PacedContract ProblemPace::contract(const Slot& slot, const Rational& now, bool opens) const {
  PacedContract skipped{.planned = slot, .start = now, .overhead = overhead_};
  PacedContract contract = skipped;
  if (work_) {
    give_work(contract, *work_);
  } else {
    give_time(contract, opens);
  }
  const Rational length = overhead_ + contract.budget;
  const bool too_late_to_retry = quick_failures_ > 0 && 2 * length < slot.length;
  if (contract.budget.sign() == 0 || too_late_to_retry) {
    return skipped;
  }
  if (pacing_.hang_after) {
    contract.patience = length + *pacing_.hang_after;
  } else if (!pacing_.never_hangs) {
    const bool is_blind = work_ && work_->done() == 0 && contract.work == work_->least();
    // The extra second keeps a short contract from being taken for hung on a busy machine.
    contract.patience = patience_ * std::max(length + largest_overrun_,
                                             Rational(is_blind ? least_work_seconds : 0)) +
                        1;
  }
  return contract;
}

std::optional<Rational> ProblemPace::record(const ContractRecord& record) {
  const PacedContract& contract = record.contract;
  if (record.outcome == ContractOutcome::skipped ||
      record.outcome == ContractOutcome::interrupted) {
    return std::nullopt;
  }
  const Rational taken = record.time_taken();
  const bool is_early = 2 * taken < overhead_ + contract.budget;
  if (record.outcome != ContractOutcome::failed || !is_early) {
    quick_failures_ = 0;
  } else if (std::optional<Rational> pause = retry_pause(record)) {
    return pause;
  }
  if (gave_result(record.outcome)) {
    learn_from_result(contract, taken);
  } else if (record.outcome == ContractOutcome::hung) {
    // It may have been slow rather than stuck, and a slow program must finish some contract.
    patience_ *= 2;
    if (work_) {
      work_->learn_from_hang({contract.work, taken.approximate()});
    }
  } else if (work_) {
    work_->learn_from_failure();
  }
  count_early_end(record);
  over_ = over_ || record.result.solved;
  // More work may fit into the rest of the slot.
  return work_ && is_early && gave_result(record.outcome) ? std::optional(Rational())
                                                          : std::nullopt;
}

// While a failure may pass, only the clock moves the schedule on. After that, longer budgets are
// tried at once, in case the program refuses short ones, until the run is saturated.
std::optional<Rational> ProblemPace::retry_pause(const ContractRecord& record) {
  if (quick_failures_++ == 0) {
    failing_since_ = record.contract.start;
  }
  const Rational failing = record.end - failing_since_;
  const Rational limit = pacing_.retry.value_or(
      std::max(failing_since_, Rational(pacing_.keep_going ? longest_span : 10)));
  if (limit.sign() == 0 || (failing >= limit && quick_failures_ > least_retries)) {
    return std::nullopt;
  }
  early_ends_ = 0;
  // So a recovery is noticed at most a quarter later than it came.
  return std::clamp(floor_to(failing / 4, nanosecond()), fraction(1, 20), Rational(60));
}

void ProblemPace::learn_from_result(const PacedContract& contract, const Rational& taken) {
  if (last_budget_.sign() == 0) {
    // Failures before the first result do not count against it.
    early_ends_ = 0;
  }
  last_budget_ = contract.budget;
  patience_ = std::max(Rational(2), std::min(patience_, 2 * taken / (overhead_ + contract.budget)));
  if (work_) {
    work_->learn({contract.work, taken.approximate()}, contract.forecast.approximate());
    return;
  }
  done_ = std::max(done_, contract.budget);
  last_overrun_ = std::max(taken - overhead_ - contract.budget, Rational());
  largest_overrun_ = std::max(largest_overrun_, last_overrun_);
}

void ProblemPace::count_early_end(const ContractRecord& record) {
  const PacedContract& contract = record.contract;
  const bool has_result = gave_result(record.outcome);
  const Rational taken = record.time_taken();
  const Rational given = work_ && has_result ? Rational(contract.work) : contract.budget;
  // Trials of too little work end early too, and say nothing about more.
  const bool is_trial = work_ && has_result && !work_->outweighs_startup();
  if (2 * taken >= contract.budget || is_trial) {
    early_ends_ = 0;
  } else if (early_ends_ == 0 || taken > 2 * first_early_time_) {
    early_ends_ = 1;
    first_early_time_ = taken;
    first_early_budget_ = given;
  } else {
    ++early_ends_;
  }
  // On many processors the lengths grow slowly, and a few contracts in a row show little.
  const bool saturated =
      early_ends_ >= (has_result ? early_successes_to_stop : early_failures_to_stop) &&
      (given > 3 * first_early_budget_ || work_);
  over_ = over_ || (has_result && contract.work == most_work) ||
          (saturated && (!pacing_.keep_going || 2 * contract.budget > longest_span));
}

}  // namespace consched
