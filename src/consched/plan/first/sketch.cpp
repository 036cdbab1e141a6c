#include "consched/plan/first/sketch.hpp"

#include <algorithm>
#include <utility>

#include "consched/plan/first/vertex.hpp"

namespace consched {
namespace {

/// The variables are the finish times, and for `worst` one more: the inverse of the ratio.
LinearProgram program_of(const Sketch& sketch, const Ramp& ramp) {
  const Rational& ramp_end = ramp.fastest().finishes()[sketch.index];
  const Rational first_share = ramp.fastest().lengths()[sketch.index] / ramp_end;
  const std::size_t count = sketch.contracts.size();
  LinearProgram program;
  for (std::size_t i = 0; i < count; ++i) {
    const Sketch::Contract& contract = sketch.contracts[i];
    const Rational most =
        std::min({contract.deadline, 2 * contract.finish, i == 0 ? ramp_end : contract.deadline});
    program.variables.push_back({most / 8, most});
    const LinearProgram::Sum length =
        i == 0 ? LinearProgram::Sum{{0, first_share}} : LinearProgram::Sum{{i - 1, -1}, {i, 1}};
    // factor·variable ≤ length
    const auto require_length = [&](std::size_t variable, const Rational& factor) {
      LinearProgram::Sum& sum = program.constraints.emplace_back();
      for (const auto& [k, part] : length) {
        sum[k] = -part;
      }
      sum[variable] += factor;
    };
    if (i + 1 < count) {
      require_length(i + 1, 1 / ramp.among().robustness);
    } else if (i > 0) {
      require_length(i - 1, safe_growth(ramp.among().robustness) - 1);
    }
    if (contract.latest.sign() > 0) {
      require_length(count, contract.latest);
    }
    for (const auto& [k, part] : length) {
      LinearProgram::Variable& variable = program.variables[k];
      variable.gain += contract.weight * (part * variable.most / contract.finish).approximate();
    }
  }
  if (sketch.contracts.back().latest.sign() > 0) {
    program.variables.push_back({fraction(1, 8), 1, 1});
  }
  return program;
}

}  // namespace

Rational short_decimal(const Rational& low, const Rational& high) {
  Rational grain = pow(Rational(10), octave(high - low) * 30103 / 100000 + 2);
  while (floor(high / grain) * grain <= low) {
    grain /= 10;
  }
  return floor(high / grain) * grain;
}

EndlessSchedule follow(std::vector<Rational> targets, const FirstClass& among) {
  // While finishes grow by this much, the list can go on, and the robustness allows as much again.
  const Rational growth = safe_growth(among.robustness);
  for (std::size_t i = targets.size() - 1; i-- > 0;) {
    targets[i] = std::min(targets[i], targets[i + 1] / growth);
  }
  Rational finish = std::min(targets.front(), among.first);
  Rational length = finish;
  std::vector<Rational> lengths{length};
  for (std::size_t i = 1; i < targets.size(); ++i) {
    length = std::min(targets[i], among.robustness * length) - finish;
    finish += length;
    // To leave out a contract that is no longer than the last only brings finishes forward.
    if (length > lengths.back()) {
      lengths.push_back(length);
    }
  }
  return {std::move(lengths), among.robustness};
}

EndlessSchedule realise(const Sketch& sketch, const Ramp& ramp) {
  const std::vector<Rational> vertex = likely_best_vertex(program_of(sketch, ramp));
  const std::vector<Rational>& ramp_finishes = ramp.fastest().finishes();
  const Rational scale = vertex.front() / ramp_finishes[sketch.index];
  std::vector<Rational> targets;
  for (std::size_t i = 0; i < sketch.index + sketch.contracts.size(); ++i) {
    targets.push_back(i < sketch.index ? scale * ramp_finishes[i] : vertex[i - sketch.index]);
  }
  return follow(std::move(targets), ramp.among());
}

}  // namespace consched
