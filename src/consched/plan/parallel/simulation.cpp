#include "consched/plan/parallel/simulation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace consched::annealing {
namespace {

/// Above the rounding errors of doubles, so that a bound that is met exactly counts as met.
constexpr double leeway = 1e-12;
/// The share of the robustness that a list should leave to its rule.
constexpr double reserve = 1e-7;

/// The order in which round robin takes them: by their times, and then by their numbers.
void put_in_turn(const std::vector<double>& times, std::vector<std::size_t>& turns) {
  turns.resize(times.size());
  std::iota(turns.begin(), turns.end(), std::size_t{0});
  std::ranges::sort(turns, {}, [&](std::size_t i) { return std::pair(times[i], i); });
}

}  // namespace

void Simulator::earn(double time, double profit) {
  const Deadlines& deadlines = model_->deadlines;
  const std::vector<Deadline>& rows = deadlines.rows();
  const std::size_t next = deadlines.index(time);
  const double worth = model_->worth ? model_->worth(profit) : profit;
  const double gain = worth - std::exchange(state_.worth, worth);
  if (model_->worst) {
    const double missed = next < rows.size() ? rows[next].previous : deadlines.horizon();
    const double ratio = missed > 0 ? std::min(missed, time) / state_.profit : 0;
    state_.worst_ratio = std::max(state_.worst_ratio, ratio);
  }
  if (model_->radius > 0) {
    // An adversary who pays the multiplier for each unit of distance leaves the greatest function
    // below the profit whose slope is at most the multiplier.
    const double start = std::max(time, state_.caught_up);
    state_.caught_up = start + gain / state_.multiplier;
    state_.earned +=
        state_.multiplier * (deadlines.excess(start) - deadlines.excess(state_.caught_up));
  } else if (next < rows.size()) {
    state_.earned += gain * rows[next].survival;
  }
  state_.profit = profit;
}

void Simulator::finish(std::size_t processor, std::size_t problem, double time) {
  longest_.set(problem, std::max(longest_[problem], time - free_since_[processor]));
  state_.now = free_since_[processor] = served_at_[problem] = time;
  if (longest_.least() > state_.profit) {
    earn(time, longest_.least());
  }
  work_ += (model_->radius > 0 || model_->worth ? 14 : 6) + 3 * std::bit_width(model_->problems);
}

bool Simulator::run_list(std::vector<Target>& targets) {
  std::size_t kept = 0;
  for (Target target : targets) {
    const double latest = state_.profit > 0 ? model_->robustness * state_.profit : model_->first;
    if (latest < state_.now) {
      return false;
    }
    target.finish = std::clamp(target.time, state_.now, latest);
    target.problem = longest_.first_least();
    const double length = target.finish - free_since_[target.processor];
    if (length > state_.profit && length >= model_->shortest * (1 - leeway)) {
      finish(target.processor, target.problem, target.finish);
      targets[kept++] = target;
    }
  }
  targets.resize(kept);
  return state_.profit > 0;
}

bool Simulator::run_rule(const Rule& rule) {
  const Model& model = *model_;
  put_in_turn(free_since_, processor_turns_);
  put_in_turn(served_at_, problem_turns_);
  // After a turn of the processors and one of the problems, the ratios are those of the rule.
  const std::size_t uneven = model.processors + model.problems;
  // The first gain past the horizon ends the wait of the latest advised time.
  bool is_past = false;
  std::size_t processor = 0;
  std::size_t problem = 0;
  for (std::size_t round = 1; round < uneven || !is_past; ++round) {
    const double time = state_.now * rule.base;
    const double before = state_.profit;
    if (const double used = time / (model.robustness * before); round < uneven) {
      state_.is_tight = state_.is_tight || used > 1 - reserve;
      if (used > 1 + leeway) {
        return false;
      }
    }
    if (time - free_since_[processor_turns_[processor]] < model.shortest * (1 + reserve)) {
      return false;
    }
    finish(processor_turns_[processor], problem_turns_[problem], time);
    processor = processor + 1 < model.processors ? processor + 1 : 0;
    problem = problem + 1 < model.problems ? problem + 1 : 0;
    is_past = is_past || (time > model.deadlines.horizon() && state_.profit > before);
  }
  return true;
}

void Simulator::run(Sequence& sequence) {
  const Model& model = *model_;
  const Rule& rule = model.rules[sequence.rule];
  state_ = {sequence.multiplier};
  free_since_.assign(model.processors, 0);
  served_at_.assign(model.problems, 0);
  longest_.reset(model.problems);
  work_ += 80 + 4 * (model.processors + model.problems);
  sequence.cost = sequence.energy = infeasible;
  if (!run_list(sequence.targets) || !run_rule(rule)) {
    return;
  }
  // Far out, a time is equally likely to fall anywhere between two finishes on a logarithmic scale.
  const double beyond = model.far_slope * model.deadlines.rows().back().excess;
  const double earned =
      state_.earned +
      (beyond > 0 ? beyond * (rule.base - 1) / (rule.robustness * std::log(rule.base)) : 0);
  // Costs stay finite where nothing is earned, so that the sequence still counts as feasible.
  constexpr double little = 1e-200;
  double cost = (model.mean + model.radius) / std::max(earned, little);
  if (model.radius > 0) {
    // The adversary spends the radius on delays, as above, or on moves to earlier times.
    const double left = earned - sequence.multiplier * model.radius;
    cost = std::max(cost, (model.mean - model.radius) / std::max(left, little));
  }
  sequence.cost = (model.worst ? state_.worst_ratio : cost) * (state_.is_tight ? 1.001 : 1);
  sequence.energy = sequence.cost + (model.worst ? cost / 1000 : 0);
}

}  // namespace consched::annealing
