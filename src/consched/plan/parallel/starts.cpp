#include "consched/plan/parallel/starts.hpp"

#include <algorithm>
#include <cmath>

#include "consched/support/parallel.hpp"

namespace consched::annealing {
namespace {

/// So many contracts that finish together, on the processors whose turn it is.
void add_round(const Model& model, Sequence& sequence, double time, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    sequence.targets.push_back({time, sequence.targets.size() % model.processors});
  }
}

/// Round robin whose first result comes at the given time, listed up to the horizon.
///
/// With `fastest`, finish i is in proportion to (i + m)·b^i. At the least robustness those too have
/// the ratio r, and they keep much of the slack that comes of having no past.
Sequence round_robin_from(const Model& model, double first_result, double base, bool fastest) {
  const auto last = static_cast<double>(model.problems - 1);
  const auto turn = static_cast<double>(model.processors);
  Sequence sequence;
  double time = 0;
  for (std::size_t i = 0; i < model.problems || time <= model.deadlines.horizon(); ++i) {
    const auto index = static_cast<double>(i);
    time = first_result * std::pow(base, index - last) *
           (fastest ? (index + turn) / (last + turn) : 1);
    add_round(model, sequence, time, 1);
  }
  return sequence;
}

/// The same, but the first contracts are equally long, as an overhead may demand.
Sequence with_even_start(const Model& model, Sequence sequence) {
  const std::size_t last = model.problems - 1;
  const std::size_t rounds = last / model.processors + 1;
  const double length = sequence.targets[last].time / static_cast<double>(rounds);
  for (std::size_t i = 0; i < last; ++i) {
    const std::size_t round = i / model.processors + 1;
    sequence.targets[i].time = length * static_cast<double>(round);
  }
  return sequence;
}

/// A contract for each problem at each of about `count` deadlines, and where those are far apart as
/// many between as the robustness needs. It suits a platform with many processors for each problem.
Sequence at_deadlines(const Model& model, std::size_t count) {
  const std::vector<Deadline>& rows = model.deadlines.rows();
  const std::size_t stride = (rows.size() + count - 1) / count;
  const double growth = std::max(model.robustness * 0.7, model.rules.front().base);
  Sequence sequence;
  double time = 0;
  for (std::size_t i = (rows.size() - 1) % stride; i < rows.size(); i += stride) {
    while (time < rows[i].time) {
      time = std::min(time > 0 ? time * growth : model.first, rows[i].time);
      add_round(model, sequence, time, model.problems);
    }
  }
  return sequence;
}

}  // namespace

std::vector<Sequence> starting_points(const Model& model, std::vector<Sequence> given) {
  constexpr int phases = 12;
  constexpr std::size_t most_work = 30'000'000;
  Simulator simulator(model);
  std::vector<Sequence> starts;
  // It takes the first rule that can follow, with the best of a few multipliers.
  const auto add = [&](Sequence sequence) {
    check_cancelled();
    for (; sequence.rule < model.rules.size(); ++sequence.rule) {
      Sequence best;
      for (int power = 0; power <= (model.radius > 0 ? 12 : 0); ++power) {
        sequence.multiplier = std::pow(4.0, power - 2);
        simulator.run(sequence);
        best = sequence.cost < best.cost ? sequence : best;
      }
      if (best.cost < infeasible) {
        starts.push_back(std::move(best));
        return;
      }
    }
  };
  for (Sequence& sequence : given) {
    add(std::move(sequence));
  }
  const std::size_t each = model.processors / model.problems;
  for (std::size_t count = each / 2; each >= 4 && count <= 4 * each; count += count / 4 + 1) {
    add(at_deadlines(model, count));
  }
  const double early = std::min(model.first, model.deadlines.rows().front().time);
  const double late = std::min(model.first, model.deadlines.horizon());
  for (int step = 0; step < phases && (step == 0 || simulator.work() < most_work); ++step) {
    for (const Rule& rule : model.rules) {
      const double sooner = std::pow(rule.base, -static_cast<double>(step) / phases);
      add(round_robin_from(model, early * sooner, rule.base, false));
      add(round_robin_from(model, late * sooner, rule.base, true));
      add(with_even_start(model, round_robin_from(model, late * sooner, rule.base, false)));
    }
  }
  // An overhead may leave no room for a first result by the horizon.
  add(with_even_start(model,
                      round_robin_from(model, model.first, model.rules.front().base, false)));
  return starts;
}

}  // namespace consched::annealing
