#include "consched/plan/parallel/moves.hpp"

#include <algorithm>
#include <cmath>

namespace consched::annealing {
namespace {

std::size_t place_of(const std::vector<Target>& targets, double time) {
  const auto later = std::ranges::lower_bound(targets, time, {}, &Target::finish);
  return static_cast<std::size_t>(later - targets.begin());
}

std::size_t put(std::vector<Target>& targets, double time, std::size_t processor) {
  const std::size_t index = place_of(targets, time);
  targets.insert(targets.begin() + static_cast<long>(index), {time, processor, time});
  return index;
}

Target take(std::vector<Target>& targets, std::size_t index) {
  const Target taken = targets[index];
  targets.erase(targets.begin() + static_cast<long>(index));
  return taken;
}

/// Two processors exchange all their contracts from an index on, which changes only two lengths.
void exchange_from(std::vector<Target>& targets, std::size_t index, std::size_t a, std::size_t b) {
  for (; index < targets.size(); ++index) {
    std::size_t& processor = targets[index].processor;
    if (processor == a || processor == b) {
      processor = a + b - processor;
    }
  }
}

/// From an index on, each contract goes to the processor that has been free longest.
void deal_from(std::vector<Target>& targets, std::size_t index, std::size_t processors) {
  std::vector<std::pair<std::size_t, std::size_t>> turns(processors);
  for (std::size_t processor = 0; processor < processors; ++processor) {
    turns[processor].second = processor;
  }
  for (std::size_t i = 0; i < index; ++i) {
    turns[targets[i].processor].first = i + 1;
  }
  std::ranges::sort(turns);
  for (std::size_t i = index; i < targets.size(); ++i) {
    targets[i].processor = turns[(i - index) % processors].second;
  }
}

}  // namespace

/// Of either sign, and of any size from tiny to 1.
double Moves::step() {
  const double size = unit();
  return (2 * unit() - 1) * std::exp2(-14 * size * size);
}

/// Deadlines are dense where much is at stake.
double Moves::advised_time() {
  const std::vector<Deadline>& rows = model_->deadlines.rows();
  return rows[below(rows.size())].time;
}

double Moves::perhaps_deadline(double time) {
  const std::vector<Deadline>& rows = model_->deadlines.rows();
  const std::size_t next = model_->deadlines.index(time);
  const std::size_t way = below(3);
  return way == 2 || next < way || next - way == rows.size() ? time : rows[next - way].time;
}

std::size_t Moves::pick(const Targets& targets) {
  return below(3) > 0
             ? below(targets.size())
             : std::min(place_of(targets, advised_time() * std::exp(step())), targets.size() - 1);
}

void Moves::shift(Targets& targets, std::size_t index) {
  const Target moved = take(targets, index);
  put(targets, perhaps_deadline(moved.finish * std::exp(step())), moved.processor);
}

/// Where the robustness has little slack, no finish can move unless its neighbours follow. This
/// scales a range of them, by a factor that is reached gradually or at once.
void Moves::stretch(Targets& targets, std::size_t index) {
  const std::size_t begin = below(2) == 0 ? 0 : below(index + 1);
  const std::size_t end = below(2) == 0 ? targets.size() : index + 1;
  const double finish = targets[index].finish;
  const double factor = perhaps_deadline(finish * std::exp(step() / 2)) / finish;
  const std::size_t gradual = below(2) == 0 ? 1 : index + 1 - begin;
  const double each = std::pow(factor, 1 / static_cast<double>(gradual));
  // Rounding must not carry the contract past its deadline.
  double scale = 1 - 1e-13;
  for (std::size_t i = begin; i < end; ++i) {
    scale *= i - begin < gradual ? each : 1;
    targets[i].time = targets[i].finish * scale;
  }
}

std::size_t Moves::insert(Targets& targets, double time) {
  return put(targets, perhaps_deadline(time), below(model_->processors));
}

/// After a contract has come or gone, the later ones often want other processors.
void Moves::reassign(Targets& targets, std::size_t index) {
  const std::size_t way = below(4);
  if (index >= targets.size() || way < 2) {
    return;
  }
  if (way == 2) {
    exchange_from(targets, index + below(2), targets[index].processor, below(model_->processors));
  } else {
    deal_from(targets, index, model_->processors);
  }
}

void Moves::change(Sequence& sequence) {
  Targets& targets = sequence.targets;
  const std::size_t index = pick(targets);
  const double finish = targets[index].finish;
  const std::size_t percent = below(100);
  if (percent < 35) {
    shift(targets, index);
  } else if (percent < 50) {
    stretch(targets, index);
  } else if (percent < 54) {
    targets[index].processor = below(model_->processors);
  } else if (percent < 64) {
    exchange_from(targets, index, targets[index].processor, below(model_->processors));
  } else if (percent < 74) {
    take(targets, index);
    reassign(targets, index);
  } else if (percent < 86) {
    reassign(targets, insert(targets, finish * std::exp(2 * unit() - 1)));
  } else if (percent < 92) {
    const std::size_t processor = take(targets, index).processor;
    reassign(targets, put(targets, advised_time(), processor));
  } else if (percent < 94) {
    // The rule takes over sooner or later.
    const double next = targets.back().finish * model_->rules[sequence.rule].base;
    if (below(2) == 0) {
      deal_from(targets, insert(targets, next), model_->processors);
    } else {
      targets.resize(std::min(place_of(targets, model_->deadlines.horizon()) + 1, targets.size()));
    }
  } else if (percent < 97 && model_->radius > 0) {
    sequence.multiplier *= std::exp(step());
  } else {
    sequence.rule = below(model_->rules.size());
  }
}

}  // namespace consched::annealing
