#include "consched/schedule/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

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
  return schedule.has_rule() && Radical(schedule.finishes().back()) <= time;
}

void require_length(const Rational& length, std::size_t number) {
  if (length.sign() <= 0) {
    throw InputError(fmt::format("contract {} must have a positive length, but has {}", number,
                                 to_exact_text(length)));
  }
}

std::size_t unsigned_index(long index) { return static_cast<std::size_t>(index); }

long first_of(const Tournament<Rational>& times) { return static_cast<long>(times.first_least()); }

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

Schedule::Schedule(Geometric geometric)
    : platform_(geometric.growth().platform()), geometric_(std::move(geometric)) {}

void Schedule::start_on(Platform platform) {
  platform_ = platform;
  free_since_.reset(unsigned_index(platform.processors));
  served_at_.reset(unsigned_index(platform.problems));
  longest_ = served_at_;
}

Schedule::Schedule(std::vector<Rational> lengths, std::optional<Rational> limit) {
  start_on({});
  if (lengths.empty()) {
    throw InputError("a schedule needs at least one contract");
  }
  for (Rational& length : lengths) {
    Rational finish = free_since_[0] + length;
    append(std::move(length), std::move(finish), {});
  }
  limit_ = std::move(limit);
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

Schedule::Schedule(Platform platform, std::vector<Contract> contracts,
                   const std::optional<Rational>& base) {
  start_on(platform);
  std::ranges::stable_sort(contracts, {}, &Contract::finish);
  for (const auto& [length, finish, processor, problem] : contracts) {
    if (processor < 0 || processor >= platform.processors || problem < 0 ||
        problem >= platform.problems) {
      throw InputError(
          fmt::format("a contract is for processor {} and problem {}, but there are {} and {}",
                      processor + 1, problem + 1, platform.processors, platform.problems));
    }
    if (!length.rational() || !finish.rational()) {
      throw InputError("the times of a list of contracts must be rational");
    }
    append(length.coefficient(), finish.coefficient(), {processor, problem});
  }
  if (longest_.least().sign() == 0) {
    throw InputError(fmt::format("problem {} has no contract, so the profit would always be 0",
                                 first_of(longest_) + 1));
  }
  if (base) {
    const Growth& growth = round_robin_.emplace(platform, *base);
    // After m rounds the lengths are geometric, and after n more each problem has such a contract.
    // It counts once it is longer than all that were listed.
    even_from_ = std::max(
        finishes_.back() * pow(*base, platform.team().processors + platform.team().problems),
        std::ranges::max(longest_.values()) * growth.robustness().coefficient() / *base);
  }
}

Schedule Schedule::dealt(Platform platform, const std::vector<Rational>& lengths) {
  Tournament<Rational> free_since;
  free_since.reset(unsigned_index(platform.processors));
  std::vector<Contract> contracts;
  for (const Rational& length : lengths) {
    const Rational finish = free_since.least() + length;
    contracts.push_back(
        {length, finish, first_of(free_since), std::ssize(contracts) % platform.problems});
    free_since.set(free_since.first_least(), finish);
    require_length(length, contracts.size());
  }
  return {platform, std::move(contracts), std::nullopt};
}

void Schedule::append(Rational length, Rational finish, Place place) {
  require_length(length, lengths_.size() + 1);
  const Rational& free_since = free_since_[unsigned_index(place.processor)];
  if (finish - length < free_since) {
    throw InputError(fmt::format(
        "contracts overlap on processor {}: one that finishes at {} would start at {}, before {}",
        place.processor + 1, to_exact_text(finish), to_exact_text(finish - length),
        free_since.sign() == 0 ? "time 0" : "another finishes at " + to_exact_text(free_since)));
  }
  const std::size_t problem = unsigned_index(place.problem);
  free_since_.set(unsigned_index(place.processor), finish);
  served_at_.set(problem, finish);
  longest_.set(problem, std::max(longest_[problem], length));
  profits_.push_back(longest_.least());
  lengths_.push_back(std::move(length));
  finishes_.push_back(std::move(finish));
  places_.push_back(place);
}

void Schedule::follow_rule() {
  if (limit_) {
    const Rational length = next_length(lengths_.back(), finishes_.back(), *limit_);
    const Rational finish = finishes_.back() + length;
    for (long team = 0; team < platform_.teams(); ++team) {
      append(length, finish, {team, team});
    }
  } else if (round_robin_) {
    const Rational finish = finishes_.back() * round_robin_->base().coefficient();
    for (long team = 0; team < platform_.teams(); ++team) {
      append(finish - free_since_.least(), finish, {first_of(free_since_), first_of(served_at_)});
    }
  }
}

const Rational& Schedule::first_result() const {
  return finishes_.at(
      static_cast<std::size_t>(std::ranges::upper_bound(profits_, 0) - profits_.begin()));
}

Schedule Schedule::listed_past(const Rational& time) const {
  Schedule longer = *this;
  while (has_rule() && longer.finishes_.back() <= time) {
    longer.follow_rule();
  }
  return longer;
}

Schedule Schedule::settled() const {
  constexpr long most_rounds = 12000;
  Schedule longer = *this;
  for (long round = 0; has_rule() && !longer.far_ratio(); ++round) {
    if (round == most_rounds) {
      throw UndecidedError("the schedule does not grow evenly until too many contracts ahead");
    }
    longer.follow_rule();
  }
  return longer;
}

Schedule Schedule::for_teams(long teams) const {
  const auto [processors, problems] = platform_;
  std::vector<Contract> all;
  for (const auto& [length, finish, processor, problem] : contracts({}, finishes_.back())) {
    for (long team = 0; team < teams; ++team) {
      all.push_back({length, finish, team * processors + processor, team * problems + problem});
    }
  }
  Schedule result({teams * processors, teams * problems}, std::move(all),
                  round_robin_ ? round_robin_->base().rational() : std::nullopt);
  result.limit_ = limit_;
  return result;
}

Schedule Schedule::scaled(const Rational& factor) const {
  if (geometric_) {
    return Geometric::finishing_at(geometric_->phase() * factor, geometric_->growth());
  }
  Schedule result = *this;
  result.even_from_ *= factor;
  for (auto* times : {&result.lengths_, &result.finishes_, &result.profits_}) {
    std::ranges::for_each(*times, [&](Rational& time) { time *= factor; });
  }
  for (auto* times : {&result.free_since_, &result.served_at_, &result.longest_}) {
    times->scale(factor);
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

std::optional<Radical> Schedule::first_above(const Rational& length) const {
  if (geometric_) {
    // The profit is the next finish over the robustness.
    return geometric_->finish(
        geometric_->last_finished(geometric_->growth().robustness() * length));
  }
  Schedule whole = *this;
  while (has_rule() && whole.profits_.back() <= length) {
    whole.follow_rule();
  }
  const auto above = static_cast<std::size_t>(std::ranges::upper_bound(whole.profits_, length) -
                                              whole.profits_.begin());
  return above < whole.finishes_.size() ? std::optional<Radical>(whole.finishes_[above])
                                        : std::nullopt;
}

std::vector<Contract> Schedule::contracts(const Radical& earliest, const Radical& latest) const {
  std::vector<Contract> found;
  if (geometric_) {
    for (long i = geometric_->last_finished(earliest); geometric_->finish(i) <= latest; ++i) {
      Contract contract{geometric_->length(i), geometric_->finish(i)};
      for (long team = 0; team < platform_.teams(); ++team) {
        std::tie(contract.processor, contract.problem) = platform_.turn(team, i);
        found.push_back(contract);
      }
    }
  }
  const Schedule whole = listed_past(latest.enclose(64).upper());
  for (std::size_t i = 0, end = finished_by(whole.finishes_, latest); i < end; ++i) {
    found.push_back({whole.lengths_[i], whole.finishes_[i], whole.places_[i].processor,
                     whole.places_[i].problem});
  }
  std::erase_if(found, [&](const Contract& contract) { return contract.finish < earliest; });
  return found;
}

WorstInterruption Schedule::worst_listed() const {
  const std::size_t next = finished_by(finishes_, first_result());
  WorstInterruption worst{first_result() / profits_[next - 1], first_result(), false};
  for (std::size_t i = next; i < finishes_.size(); ++i) {
    if (Rational ratio = finishes_[i] / profits_[i - 1]; ratio > worst.ratio) {
      worst = {std::move(ratio), finishes_[i], true};
    }
  }
  return worst;
}

Radical Schedule::robustness() const {
  if (round_robin_) {
    // After m + n rounds, no profit is below that of a geometric schedule.
    const Platform team = platform_.team();
    const Rational even =
        finishes_.back() * pow(round_robin_->base().coefficient(), team.processors + team.problems);
    return std::max(Radical(listed_past(even).worst_listed().ratio), round_robin_->robustness());
  }
  if (!limit_) {
    return geometric_ ? geometric_->robustness() : worst_listed().ratio;
  }
  // A doubled contract ends at the ratio ρ + 2 and halves ρ − 2, so the later ratios lie between
  // that one and their limit 4. A contract that is less than doubled ends at the limit exactly.
  const Rational next = finishes_.back() / lengths_.back() + 2;
  return std::max({worst_listed().ratio, Rational(4), std::min(next, *limit_)});
}

std::optional<Rational> Schedule::far_ratio() const {
  if (round_robin_ && finishes_.back() >= even_from_) {
    return round_robin_->robustness().coefficient();
  }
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
