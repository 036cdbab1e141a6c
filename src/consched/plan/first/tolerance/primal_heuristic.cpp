#include "consched/plan/first/tolerance/primal_heuristic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "consched/number/outward.hpp"

namespace consched {

Incumbent PrimalHeuristic::along(std::vector<LagrangianPaths::Contract> path,
                                 const Lagrangian& lagrangian, double slack) const {
  // Wide cells let a path gain a little from very many steps, which would slow the linear program.
  for (double least = slack; path.size() > 64; least *= 2) {
    std::erase_if(path,
                  [&](const auto& step) { return lagrangian.gain(step.low, step.rise) < least; });
  }
  if (path.empty()) {
    return {};
  }
  Assignment assignment{fastest_->index_after(path.front().low)};
  for (const auto& [low, high, rise] : path) {
    const double gain = lagrangian.gain(low, rise);
    if (gain <= 0 && rise > 0 && !assignment.contracts.empty()) {
      break;
    }
    double delay = low;
    while (delay > (high - low) / 16 && lagrangian.gain(low + delay, rise) < gain - slack) {
      delay /= 1.5;
    }
    const double latest = delay > (high - low) / 16 ? low + delay : low;
    const Rational deadline = decimal_in(latest - (high - low) / 16, latest);
    assignment.contracts.push_back(
        {deadline / 8, deadline, rise > 0 ? gain / rise : steps_->survival(low)});
  }
  // The linear program sees only the slopes of the gains, and may go too far along them.
  Incumbent best = scored(realise(assignment, *fastest_));
  for (std::size_t i = 0; i < assignment.contracts.size(); ++i) {
    const auto& [low, high, rise] = path[i];
    Assignment::Contract& contract = assignment.contracts[i];
    contract.soonest = decimal_in(low * std::pow(low / high, 4), low * std::pow(low / high, 3));
    contract.deadline = std::min(contract.deadline, decimal_in(high, 2 * high - low));
  }
  best.offer(scored(realise(assignment, *fastest_)));
  return best;
}

Rational PrimalHeuristic::decimal_in(double low, double high) const {
  return short_decimal(outward::exact(std::min(low, outward::down(high)), unit_),
                       outward::exact(high, unit_));
}

Incumbent PrimalHeuristic::scored(Candidate candidate) const {
  const std::vector<Candidate::Rise> rises = candidate.rises(*fastest_, unit_, end_);
  const auto kept = [&](double log_multiplier) {
    const Lagrangian lagrangian(*steps_, std::exp(log_multiplier));
    double total = -std::exp(log_multiplier) * radius_;
    for (const auto& [finish, time, rise] : rises) {
      total += lagrangian.gain(time, rise);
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
  return {std::move(candidate), std::max(kept(low), 1e-30)};
}

}  // namespace consched
