#include "consched/plan/parallel/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "consched/number/outward.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"

namespace consched::annealing {
namespace {

Rational decimal_near(const Rational& value, int digits, Rounding rounding) {
  return parse_rational(to_decimal(value, digits, rounding));
}

double in_units(const Model& model, const Rational& time) {
  return outward::down(ldexp(time, -model.deadlines.unit()));
}

/// The time that a finish stands for. It is never after the deadline that it counts for.
Rational meant_by(const Model& model, double finish, const Rational& first, int digits) {
  constexpr double near = 1e-12;
  const Deadlines& deadlines = model.deadlines;
  const std::size_t next = deadlines.index(finish);
  const bool counts = next < deadlines.rows().size();
  if (counts && deadlines.rows()[next].time <= finish * (1 + near)) {
    return deadlines.exact_times()[next];
  }
  const Rational time =
      std::abs(finish / in_units(model, first) - 1) < near
          ? first
          : decimal_near(outward::exact(finish, deadlines.unit()), digits, Rounding::nearest);
  return counts ? std::min(time, deadlines.exact_times()[next]) : time;
}

}  // namespace

Sequence simplified(const Model& model, Sequence sequence) {
  constexpr std::size_t most_work = 5'000'000;
  Simulator simulator(model);
  const double allowed = sequence.energy * (1 + 1e-9);
  const auto takes = [&](Sequence simpler, std::size_t rules) {
    for (simpler.rule = 0; simpler.rule < rules && simulator.work() < most_work; ++simpler.rule) {
      simulator.run(simpler);
      if (simpler.energy <= allowed) {
        sequence = std::move(simpler);
        return true;
      }
    }
    return false;
  };
  for (std::size_t i = sequence.targets.size(); i-- > 0 && simulator.work() < most_work;) {
    if (i < sequence.targets.size()) {
      Sequence shorter = sequence;
      shorter.targets.erase(shorter.targets.begin() + static_cast<long>(i));
      takes(std::move(shorter), sequence.rule + 1);
    }
  }
  takes(sequence, sequence.rule);
  for (std::size_t i = 0; i < sequence.targets.size() && simulator.work() < most_work; ++i) {
    const Rational finish = outward::exact(sequence.targets[i].finish, model.deadlines.unit());
    for (int digits = 2; digits <= 8; ++digits) {
      Sequence rounder = sequence;
      rounder.targets[i].time = in_units(model, decimal_near(finish, digits, Rounding::nearest));
      if (takes(std::move(rounder), sequence.rule + 1)) {
        break;
      }
    }
  }
  return sequence;
}

std::optional<Schedule> rounded(const Model& model, const Sequence& sequence,
                                const FirstClass& among, int digits) {
  std::vector<Rational> free_since(model.processors);
  Tournament<Rational> longest;
  longest.reset(model.problems);
  std::vector<Contract> contracts;
  Rational now;
  for (const Target& target : sequence.targets) {
    Rational& start = free_since[target.processor];
    const Rational latest =
        longest.least().sign() > 0 ? among.robustness * longest.least() : among.first;
    const Rational wanted = meant_by(model, target.finish, among.first, digits);
    now = std::max({now, start + among.shortest,
                    wanted <= latest ? wanted : decimal_near(latest, digits, Rounding::down)});
    const Rational length = now - std::exchange(start, now);
    if (length.sign() == 0) {
      return std::nullopt;
    }
    longest.set(target.problem, std::max(longest[target.problem], length));
    contracts.push_back(
        {length, now, static_cast<long>(target.processor), static_cast<long>(target.problem)});
  }
  return Schedule({static_cast<long>(model.processors), static_cast<long>(model.problems)},
                  std::move(contracts), model.rules[sequence.rule].exact_base);
}

Sequence sequence_of(const Model& model, const Schedule& schedule) {
  Sequence sequence;
  for (const Contract& contract : schedule.contracts({}, schedule.finishes().back())) {
    sequence.targets.push_back({in_units(model, contract.finish.coefficient()),
                                static_cast<std::size_t>(contract.processor)});
  }
  return sequence;
}

}  // namespace consched::annealing
