#pragma once

// What the textbook implementation is asked, and the certified answers that it is held to.

#include <optional>
#include <string_view>
#include <vector>

#include "consched/claims/claim.hpp"
#include "consched/study/precision/textbook.hpp"

namespace consched {

struct Certified {
  Real value;
  /// The right verdict on the comparison that the textbook code makes.
  Truth holds = Truth::undecided;
  /// Whether another choice is strictly better, where there is a choice. A tie is no mistake.
  std::optional<bool> wrong_choice;
  /// The true profits under the schedule that the textbook code used.
  std::vector<Radical> profits;
};

struct Trial {
  std::string_view id;
  std::string_view claim;
  /// What is computed, and on which inputs.
  std::string_view computes;
  std::string_view ordinary;
  std::string_view adversarial;
  std::string_view parameter_name;
  Formula formula;
  /// How the textbook code compares its value with its bound.
  Relation relation;
  Problem (*draw)(Random& random, const Arithmetic& arithmetic, bool adversarial);
  Certified (*certify)(const Problem& problem, const Computed& computed);
};

/// At least one for each claim, in the claims' order.
const std::vector<Trial>& all_trials();

}  // namespace consched
