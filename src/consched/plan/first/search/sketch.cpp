#include "consched/plan/first/search/sketch.hpp"

#include <algorithm>
#include <utility>

#include "consched/plan/first/search/outward.hpp"
#include "consched/plan/first/search/vertex.hpp"

namespace consched {
namespace {

Rational length_share(const Ramp& ramp, std::size_t index) {
  return ramp.fastest().lengths()[index] / ramp.fastest().finishes()[index];
}

/// The variables are the finish times, and for `worst` one more: the inverse of the ratio. The last
/// finish must be `growth` times the one before.
LinearProgram program_of(const Sketch& sketch, const Ramp& ramp, const Rational& growth) {
  const std::size_t count = sketch.contracts.size();
  LinearProgram program;
  for (std::size_t i = 0; i < count; ++i) {
    const Sketch::Contract& contract = sketch.contracts[i];
    const Rational most = i == 0
                              ? std::min(contract.deadline, ramp.fastest().finishes()[sketch.index])
                              : contract.deadline;
    program.variables.push_back({std::min(contract.soonest, most), most});
    const LinearProgram::Sum length =
        i == 0 ? LinearProgram::Sum{{0, length_share(ramp, sketch.index)}}
               : LinearProgram::Sum{{i - 1, -1}, {i, 1}};
    // factor·variable ≤ length
    const auto require_length = [&](std::size_t variable, const Rational& factor) {
      LinearProgram::Sum& sum = program.constraints.emplace_back();
      for (const auto& [k, part] : length) {
        sum[k] = -part;
      }
      sum[variable] += factor;
    };
    Rational mass = outward::exact(contract.chance);
    if (i + 1 < count) {
      require_length(i + 1, 1 / ramp.among().robustness);
      mass -= outward::exact(sketch.contracts[i + 1].chance);
    } else if (i > 0) {
      require_length(i - 1, growth - 1);
    }
    if (contract.latest.sign() > 0) {
      require_length(count, contract.latest);
    }
    for (const auto& [k, part] : length) {
      program.variables[k].gain += mass * part;
    }
  }
  if (sketch.contracts.back().latest.sign() > 0) {
    program.variables.push_back({fraction(1, 8), 1, 1});
  }
  return program;
}

/// The first contract is `share` of its finish time, which is at most `limit`.
Draft followed(std::vector<Rational> targets, const Rational& share, const Rational& limit,
               const Rational& robustness) {
  // While finishes grow by this much, the list can go on, and the robustness allows as much again.
  const Rational growth = safe_growth(robustness);
  for (std::size_t i = targets.size() - 1; i-- > 0;) {
    targets[i] = std::min(targets[i], targets[i + 1] / growth);
  }
  Rational finish = std::min(targets.front(), limit);
  Rational length = share * finish;
  Draft draft{0, finish, {length}};
  for (std::size_t i = 1; i < targets.size(); ++i) {
    length = std::min(targets[i], robustness * length) - finish;
    finish += length;
    // To leave out a contract that is no longer than the last only brings finishes forward.
    if (length > draft.lengths.back()) {
      draft.lengths.push_back(length);
    }
  }
  return draft;
}

}  // namespace

EndlessSchedule Draft::completed(const Ramp& ramp) const {
  const Rational scale = first_finish / ramp.fastest().finishes()[index];
  std::vector<Rational> all;
  all.reserve(index + lengths.size());
  for (std::size_t i = 0; i < index; ++i) {
    all.push_back(scale * ramp.fastest().lengths()[i]);
  }
  all.insert(all.end(), lengths.begin(), lengths.end());
  return {std::move(all), ramp.among().robustness};
}

Draft realise(const Sketch& sketch, const Ramp& ramp) {
  const Rational& robustness = ramp.among().robustness;
  std::vector<Rational> finishes =
      likely_best_vertex(program_of(sketch, ramp, safe_growth(robustness)));
  finishes.resize(sketch.contracts.size());
  Draft draft = followed(std::move(finishes), length_share(ramp, sketch.index),
                         ramp.fastest().finishes()[sketch.index], robustness);
  draft.index = sketch.index;
  return draft;
}

Rational profit_ceiling(const Sketch& sketch, const Ramp& ramp) {
  return dual_bound(program_of(sketch, ramp, outward::exact(ramp.growth())));
}

EndlessSchedule follow(std::vector<Rational> targets, const FirstClass& among) {
  return {followed(std::move(targets), 1, among.first, among.robustness).lengths, among.robustness};
}

Rational short_decimal(const Rational& low, const Rational& high) {
  Rational grain = pow(Rational(10), octave(high - low) * 30103 / 100000 + 2);
  while (floor(high / grain) * grain <= low) {
    grain /= 10;
  }
  return floor(high / grain) * grain;
}

}  // namespace consched
