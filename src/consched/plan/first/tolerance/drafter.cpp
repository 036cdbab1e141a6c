#include "consched/plan/first/tolerance/drafter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "consched/plan/first/search/outward.hpp"

namespace consched {

Drafter::Entry Drafter::entry(Draft draft) const {
  const double profit = estimate(draft);
  return {std::move(draft), profit};
}

Drafter::Entry Drafter::along(std::vector<PulledPaths::Contract> path, const Pull& pull,
                              double slack) const {
  // Wide cells let a path gain a little from very many steps, which would slow the linear program.
  for (double least = slack; path.size() > 64; least *= 2) {
    std::erase_if(path, [&](const auto& step) { return pull.gain(step.low, step.rise) < least; });
  }
  if (path.empty()) {
    return {};
  }
  Sketch sketch{ramp_->index_after(path.front().low)};
  for (const auto& [low, high, rise] : path) {
    const double gain = pull.gain(low, rise);
    if (gain <= 0 && rise > 0 && !sketch.contracts.empty()) {
      break;
    }
    double delay = low;
    while (delay > (high - low) / 16 && pull.gain(low + delay, rise) < gain - slack) {
      delay /= 1.5;
    }
    const double latest = delay > (high - low) / 16 ? low + delay : low;
    const Rational deadline = decimal_in(latest - (high - low) / 16, latest);
    sketch.contracts.push_back(
        {deadline / 8, deadline, rise > 0 ? gain / rise : steps_->chance(low)});
  }
  // The linear program sees only the slopes of the gains, and may go too far along them.
  Entry best = entry(realise(sketch, *ramp_));
  for (std::size_t i = 0; i < sketch.contracts.size(); ++i) {
    const auto& [low, high, rise] = path[i];
    Sketch::Contract& contract = sketch.contracts[i];
    contract.soonest = decimal_in(low * std::pow(low / high, 4), low * std::pow(low / high, 3));
    contract.deadline = std::min(contract.deadline, decimal_in(high, 2 * high - low));
  }
  Entry near = entry(realise(sketch, *ramp_));
  return near.profit > best.profit ? near : best;
}

Rational Drafter::decimal_in(double low, double high) const {
  return short_decimal(outward::exact(std::min(low, outward::down(high)), unit_),
                       outward::exact(high, unit_));
}

double Drafter::estimate(const Draft& draft) const {
  const FiniteSchedule& fastest = ramp_->fastest();
  const Rational scale = draft.first_finish / fastest.finishes()[draft.index];
  std::vector<std::pair<double, double>> contracts;
  double before = 0;
  const auto add = [&](const Rational& finish, const Rational& length) {
    const double own = ldexp(length, -unit_).approximate();
    contracts.emplace_back(ldexp(finish, -unit_).approximate(), own - std::exchange(before, own));
  };
  for (std::size_t i = draft.index - std::min<std::size_t>(draft.index, 8); i < draft.index; ++i) {
    add(scale * fastest.finishes()[i], scale * fastest.lengths()[i]);
  }
  Rational finish = draft.first_finish;
  Rational length = draft.lengths.front();
  for (std::size_t i = 1; contracts.empty() || contracts.back().first < end_; ++i) {
    add(finish, length);
    length = i < draft.lengths.size() ? draft.lengths[i]
                                      : next_length(length, finish, ramp_->among().robustness);
    finish += length;
  }
  const auto kept = [&](double log_price) {
    const Pull pull(*steps_, std::exp(log_price));
    double total = -std::exp(log_price) * radius_;
    for (const auto& [time, rise] : contracts) {
      total += pull.gain(time, rise);
    }
    return total;
  };
  double low = -20;
  double high = std::log(4 / radius_);
  while (high - low > 1e-6) {
    const double third = (high - low) / 3;
    if (kept(low + third) < kept(high - third)) {
      low += third;
    } else {
      high -= third;
    }
  }
  return std::max(kept(low), 1e-30);
}

}  // namespace consched
