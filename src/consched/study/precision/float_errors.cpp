#include "consched/study/precision/float_errors.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

std::string problem_text(const Trial& trial, const Arithmetic& arithmetic, const Problem& problem) {
  std::string text;
  const auto add = [&](std::string_view name, const std::vector<Rational>& values) {
    std::string start = fmt::format("{}{} = ", text.empty() ? "" : "; ", name);
    for (const Rational& value : values) {
      text += std::exchange(start, ", ");
      text += value.is_integer() ? value.str() : arithmetic.text(to_native(value));
    }
  };
  if (problem.processors) {
    add("m", {*problem.processors});
  }
  if (problem.size) {
    add("n", {*problem.size});
  }
  if (problem.index) {
    add("j", {*problem.index});
  }
  add(problem.times.size() == 1 ? "time" : "times", problem.times);
  add("weights", problem.weights);
  if (problem.parameter) {
    add(trial.parameter_name, {*problem.parameter});
  }
  return text;
}

/// A comparison with a NaN fails, as it would in the textbook code.
bool passes(const Trial& trial, const Arithmetic& arithmetic, const Computed& computed,
            long slack) {
  const auto value = from_native(computed.value);
  const auto bound = from_native(computed.bound);
  if (!value || !bound) {
    return false;
  }
  const Rational room = bound->sign() == 0 ? Rational() : slack * arithmetic.ulp(abs(*bound));
  return (trial.relation == Relation::at_least || *value <= *bound + room) &&
         (trial.relation == Relation::at_most || *value >= *bound - room);
}

/// Neighbouring contracts differ by a factor of 2, which no rounding of a length comes near.
bool has_wrong_contract(const Computed& computed, const Certified& certified) {
  for (std::size_t i = 0; i < computed.profits.size(); ++i) {
    const long double quotient = computed.profits[i] / Real(certified.profits.at(i)).approximate();
    if (quotient < 0.75L || quotient > 1.5L) {
      return true;
    }
  }
  return false;
}

void add_count(std::optional<std::size_t>& total, const std::optional<std::size_t>& more) {
  if (more) {
    total = total.value_or(0) + *more;
  }
}

}  // namespace

double Mistakes::rms_ulps() const {
  return cases == not_finite ? 0
                             : std::sqrt(squared_ulps / static_cast<double>(cases - not_finite));
}

void Mistakes::absorb(const Mistakes& other) {
  if (other.peak_ulps > peak_ulps || worst_input.empty()) {
    peak_ulps = other.peak_ulps;
    worst_input = other.worst_input;
    worst_computed = other.worst_computed;
    worst_true = other.worst_true;
  }
  cases += other.cases;
  not_finite += other.not_finite;
  squared_ulps += other.squared_ulps;
  add_count(wrong_contracts, other.wrong_contracts);
  add_count(wrong_schedules, other.wrong_schedules);
  false_verdicts += other.false_verdicts;
  false_verdicts_with_slack += other.false_verdicts_with_slack;
}

Mistakes mistakes_on(const Trial& trial, const Arithmetic& arithmetic, const Problem& problem) {
  const Computed computed = arithmetic.compute(trial.formula, problem);
  const Certified certified = trial.certify(problem, computed);
  Mistakes found{.cases = 1, .worst_input = problem_text(trial, arithmetic, problem)};
  if (certified.holds == Truth::undecided) {
    throw UndecidedError(fmt::format("{} is undecided for {}", trial.claim, found.worst_input));
  }
  const Interval true_value = certified.value.tighten(arithmetic.bits + 24);
  found.worst_computed = arithmetic.text(computed.value);
  found.worst_true = to_decimal(true_value.lower(), static_cast<int>(arithmetic.bits * 3 / 10) + 3,
                                Rounding::nearest);
  if (const auto value = from_native(computed.value)) {
    found.peak_ulps = (abs(true_value - *value) / arithmetic.ulp(true_value.upper())).approximate();
    found.squared_ulps = found.peak_ulps * found.peak_ulps;
  } else {
    found.not_finite = 1;
  }
  if (!computed.profits.empty()) {
    found.wrong_contracts = has_wrong_contract(computed, certified) ? 1 : 0;
  }
  if (certified.wrong_choice) {
    found.wrong_schedules = *certified.wrong_choice ? 1 : 0;
  }
  const auto is_false = [&](long slack) {
    return truth(passes(trial, arithmetic, computed, slack)) == certified.holds ? 0U : 1U;
  };
  found.false_verdicts = is_false(0);
  found.false_verdicts_with_slack = is_false(slack_ulps);
  return found;
}

std::vector<FloatErrors> run_float_trials(Effort effort, std::uint64_t seed,
                                          const Progress& progress) {
  const std::size_t cases = effort == Effort::quick ? 12 : 250;
  std::vector<FloatErrors> all;
  for (const Trial& trial : all_trials()) {
    const Claim& claim = find_claim(trial.claim);
    for (const Arithmetic& arithmetic : arithmetics()) {
      std::vector<Mistakes> each(2 * cases);
      parallel_for(each.size(), [&](std::size_t i, std::size_t) {
        // The types share a source, so they get the same inputs up to their rounding.
        Random random = random_source(claim, seed, i);
        each[i] = mistakes_on(trial, arithmetic, trial.draw(random, arithmetic, i >= cases));
      });
      FloatErrors& errors = all.emplace_back(FloatErrors{&trial, &arithmetic});
      for (std::size_t i = 0; i < each.size(); ++i) {
        (i < cases ? errors.ordinary : errors.adversarial).absorb(each[i]);
      }
      if (progress) {
        progress(all.size(), all_trials().size() * arithmetics().size());
      }
    }
  }
  return all;
}

}  // namespace consched
