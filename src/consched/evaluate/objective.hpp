#pragma once

#include <string_view>

namespace consched {

enum class Objective {
  /// E[z]/E[ℓ(z)]: the paper's distributional setting.
  expected,
  /// The largest τ/ℓ(τ) over the predicted times: its multiple-advice setting.
  worst,
  /// The weighted mean of τ/ℓ(τ).
  average
};

constexpr std::string_view name_of(Objective objective) {
  if (objective == Objective::expected) {
    return "expected";
  }
  return objective == Objective::worst ? "worst" : "average";
}

}  // namespace consched
