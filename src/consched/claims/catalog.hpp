#pragma once

// What the files of the single claims share.

#include <optional>

#include "consched/claims/claim.hpp"
#include "consched/schedule/geometric.hpp"
#include "consched/support/error.hpp"

namespace consched {

Claim robustness_claim();
Claim portfolio_upper_claim();
Claim portfolio_size_claim();
Claim portfolio_lower_claim();
Claim continuous_lower_claim();
Claim fragility_claim();
Claim smoothness_claim();
Claim multi_optimal_claim();
Claim multi_gap_claim();
Claim multi_bound_claim();
Claim atoms_bound_claim();
Claim smoothness_sharp_claim();
Claim continuation_claim();
Claim first_single_claim();
Claim geometric_bound_claim();
Claim processors_robustness_claim();
Claim processors_dominance_claim();
Claim processors_portfolio_claim();
Claim processors_multi_claim();

/// A step that exact arithmetic has already decided.
Comparison fact(std::string_view says, bool holds);

/// Throws InputError with the text unless the instance meets a hypothesis of its claim.
void require_hypothesis(bool holds, std::string_view hypothesis);

/// A field that the claim requires.
template <typename Value>
const Value& given(const std::optional<Value>& field) {
  if (!field) {
    throw InputError("the instance lacks a field that the claim needs");
  }
  return *field;
}

/// The instance's advice, which must be discrete.
const Points& points_in(const Instance& instance);
/// The instance's only schedule.
Geometric schedule_in(const Instance& instance);

}  // namespace consched
