#pragma once

// Where hardware floating point goes wrong: the textbook implementation against the certified one.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "consched/claims/verify.hpp"
#include "consched/study/precision/trials.hpp"

namespace consched {

/// A careful user allows for rounding, so verdicts are also counted with this much slack.
constexpr long slack_ulps = 16;

struct Mistakes {
  std::size_t cases = 0;
  /// Values that are infinite or NaN. The errors leave them out.
  std::size_t not_finite = 0;
  double squared_ulps = 0;
  double peak_ulps = 0;
  /// The input with the peak error, what was computed for it, and the true value.
  std::string worst_input;
  std::string worst_computed;
  std::string worst_true;
  /// The cases with one. Nothing where the formula looks up no contract, or chooses nothing.
  std::optional<std::size_t> wrong_contracts;
  std::optional<std::size_t> wrong_schedules;
  std::size_t false_verdicts = 0;
  std::size_t false_verdicts_with_slack = 0;

  double rms_ulps() const;
  /// The earlier of two equal peaks stays.
  void absorb(const Mistakes& other);
};

/// One case. Throws UndecidedError if the certified verdict is not decided.
Mistakes mistakes_on(const Trial& trial, const Arithmetic& arithmetic, const Problem& problem);

struct FloatErrors {
  const Trial* trial = nullptr;
  const Arithmetic* arithmetic = nullptr;
  Mistakes ordinary;
  Mistakes adversarial;
};

/// For each trial in turn, an entry for each arithmetic.
std::vector<FloatErrors> run_float_trials(Effort effort, std::uint64_t seed,
                                          const Progress& progress = {});

}  // namespace consched
