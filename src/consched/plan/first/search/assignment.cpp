#include "consched/plan/first/search/assignment.hpp"

#include <algorithm>
#include <utility>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/linear_program.hpp"

namespace consched {
namespace {

Rational length_share(const Fastest& fastest, std::size_t index) {
  return fastest.schedule().lengths()[index] / fastest.schedule().finishes()[index];
}

/// Adds mass·(the least of the lines at a length) to the objective. `one` is a variable fixed at 1.
void add_worth(LinearProgram& program, const LinearProgram::Sum& length,
               const Assignment::Contract& contract, const Rational& mass, std::size_t one) {
  const std::vector<Worth::Line>& lines = contract.worth;
  if (lines.size() == 1) {
    program.variables[one].gain += mass * lines.front().height;
    for (const auto& [k, part] : length) {
      program.variables[k].gain += mass * lines.front().slope * part;
    }
    return;
  }
  // No length is 0 or passes the deadline. The variable is the worth above its least.
  Rational least;
  Rational most = lines.front().height + lines.front().slope * contract.deadline;
  for (const auto& [height, slope] : lines) {
    least = std::min(least, height);
    most = std::min(most, height + slope * contract.deadline);
  }
  if (mass.sign() <= 0 || most <= least) {
    program.variables[one].gain += std::max(mass, Rational()) * std::max(most, least);
    return;
  }
  program.variables[one].gain += mass * least;
  program.variables.push_back({0, most - least, mass});
  for (const auto& [height, slope] : lines) {
    LinearProgram::Sum sum{{program.variables.size() - 1, 1}, {one, least - height}};
    for (const auto& [k, part] : length) {
      sum[k] = -slope * part;
    }
    std::erase_if(sum, [](const auto& term) { return term.second.sign() == 0; });
    program.constraints.push_back(std::move(sum));
  }
}

/// The variables are the finish times, and one more: for `worst` the inverse of the ratio, and
/// otherwise the number 1. The last finish must be `growth` times the one before.
LinearProgram program_of(const Assignment& assignment, const Fastest& fastest,
                         const Rational& growth) {
  const std::size_t count = assignment.contracts.size();
  const bool worst = assignment.contracts.back().latest.sign() > 0;
  const Rational& way_up = fastest.schedule().finishes()[assignment.index];
  LinearProgram program{std::vector<LinearProgram::Variable>(count)};
  program.variables.push_back({worst ? fraction(1, 8) : 1, 1, worst ? 1 : 0});
  for (std::size_t i = 0; i < count; ++i) {
    const Assignment::Contract& contract = assignment.contracts[i];
    // The first finish sets the scale of the way up, whose own first contract must be long enough.
    const Rational least = i == 0 ? way_up * fastest.among().shortest / fastest.among().first : 0;
    const Rational most =
        std::max(i == 0 ? std::min(contract.deadline, way_up) : contract.deadline, least);
    program.variables[i] = {std::clamp(contract.soonest, least, most), most};
    const LinearProgram::Sum length =
        i == 0 ? LinearProgram::Sum{{0, length_share(fastest, assignment.index)}}
               : LinearProgram::Sum{{i - 1, -1}, {i, 1}};
    // factor·variable ≤ length
    const auto require_length = [&](std::size_t variable, const Rational& factor) {
      LinearProgram::Sum& sum = program.constraints.emplace_back();
      for (const auto& [k, part] : length) {
        sum[k] = -part;
      }
      sum[variable] += factor;
    };
    Rational mass = outward::exact(contract.survival);
    if (i + 1 < count) {
      require_length(i + 1, 1 / fastest.among().robustness);
      mass -= outward::exact(assignment.contracts[i + 1].survival);
    } else if (i > 0) {
      require_length(i - 1, growth - 1);
    }
    if (contract.latest.sign() > 0) {
      require_length(count, contract.latest);
    }
    add_worth(program, length, contract, mass, count);
  }
  return program;
}

/// The first contract is `share` of its finish time, which is at most `limit`.
Candidate followed(std::vector<Rational> targets, const Rational& share, const Rational& limit,
                   const Rational& robustness) {
  // While finishes grow by this much, the list can go on, and the robustness allows as much again.
  const Rational growth = safe_growth(robustness);
  for (std::size_t i = targets.size() - 1; i-- > 0;) {
    targets[i] = std::min(targets[i], targets[i + 1] / growth);
  }
  Rational finish = std::min(targets.front(), limit);
  Rational length = share * finish;
  Candidate candidate{0, finish, {length}};
  for (std::size_t i = 1; i < targets.size(); ++i) {
    length = std::min(targets[i], robustness * length) - finish;
    finish += length;
    // To leave out a contract that is no longer than the last only brings finishes forward.
    if (length > candidate.lengths.back()) {
      candidate.lengths.push_back(length);
    }
  }
  return candidate;
}

Candidate followed_from(std::size_t index, std::vector<Rational> targets, const Fastest& fastest) {
  Candidate candidate = followed(std::move(targets), length_share(fastest, index),
                                 fastest.schedule().finishes()[index], fastest.among().robustness);
  candidate.index = index;
  return candidate;
}

}  // namespace

Schedule Candidate::completed(const Fastest& fastest) const {
  const Rational scale = first_finish / fastest.schedule().finishes()[index];
  std::vector<Rational> all;
  all.reserve(index + lengths.size());
  for (std::size_t i = 0; i < index; ++i) {
    all.push_back(scale * fastest.schedule().lengths()[i]);
  }
  all.insert(all.end(), lengths.begin(), lengths.end());
  return Schedule(std::move(all), fastest.among().robustness);
}

std::vector<Candidate::Rise> Candidate::rises(const Fastest& fastest, long unit, double end,
                                              const ScaledWorth& worth) const {
  // Contracts further back on the way up earn too little to matter.
  constexpr std::size_t lead = 8;
  std::vector<Rise> found;
  double before = 0;
  const auto add = [&](const Rational& finish, const Rational& length) {
    const double own = worth(outward::down(ldexp(length, -unit)));
    found.push_back(
        {finish, outward::down(ldexp(finish, -unit)), own - std::exchange(before, own)});
  };
  const Schedule& way_up = fastest.schedule();
  const Rational scale = first_finish / way_up.finishes()[index];
  for (std::size_t i = index - std::min(index, lead); i < index; ++i) {
    add(scale * way_up.finishes()[i], scale * way_up.lengths()[i]);
  }
  Rational finish = first_finish;
  Rational length = lengths.front();
  for (std::size_t i = 1; found.empty() || found.back().time < end; ++i) {
    add(finish, length);
    length =
        i < lengths.size() ? lengths[i] : next_length(length, finish, fastest.among().robustness);
    finish += length;
  }
  return found;
}

void Incumbent::offer(Incumbent other) {
  // Rounding alone must not replace a schedule, since earlier ones have plainer numbers.
  constexpr double noticeable = 1 + 1e-14;
  if (candidate.lengths.empty() || other.profit > profit * noticeable) {
    *this = std::move(other);
  }
}

Candidate realise(const Assignment& assignment, const Fastest& fastest) {
  const Rational& robustness = fastest.among().robustness;
  std::vector<Rational> finishes =
      likely_best_vertex(program_of(assignment, fastest, safe_growth(robustness)));
  finishes.resize(assignment.contracts.size());
  return followed_from(assignment.index, std::move(finishes), fastest);
}

Rational profit_upper_bound(const Assignment& assignment, const Fastest& fastest) {
  return dual_bound(program_of(assignment, fastest, outward::exact(fastest.growth())));
}

void bound_worth(Assignment& assignment, const Fastest& fastest, const Worth& worth) {
  constexpr std::size_t most_lines = 8;
  const Assignment::Contract* before = nullptr;
  for (Assignment::Contract& contract : assignment.contracts) {
    const Rational share = length_share(fastest, assignment.index);
    contract.worth =
        before != nullptr
            ? worth.lines_above(std::max(contract.soonest - before->deadline, Rational()),
                                contract.deadline - before->soonest, most_lines)
            : worth.lines_above(share * contract.soonest, share * contract.deadline, most_lines);
    before = &contract;
  }
}

Schedule follow(std::vector<Rational> targets, const FirstClass& among) {
  return Schedule(followed(std::move(targets), 1, among.first, among.robustness).lengths,
                  among.robustness);
}

Schedule follow(std::vector<Rational> targets, const Fastest& fastest, std::size_t index) {
  return followed_from(index, std::move(targets), fastest).completed(fastest);
}

Rational short_decimal(const Rational& low, const Rational& high) {
  Rational grain = pow(Rational(10), octave(high - low) * 30103 / 100000 + 2);
  while (floor(high / grain) * grain <= low) {
    grain /= 10;
  }
  return floor(high / grain) * grain;
}

}  // namespace consched
