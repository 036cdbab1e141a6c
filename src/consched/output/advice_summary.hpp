#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "consched/advice/advice.hpp"
#include "consched/output/json.hpp"

namespace consched {

/// What was read, so that a person can see a misreading.
struct AdviceSummary {
  /// One line for a person: the source, the column and the row counts.
  std::string description;
  /// Empty for an expression.
  std::string column;
  std::size_t used = 0;
  std::size_t censored = 0;
  std::size_t skipped = 0;
  std::size_t excluded = 0;
  bool in_seconds = false;
  Rational earliest;
  Real mean;
  std::optional<Rational> latest;
  /// Only with censored rows.
  std::optional<Real> beyond_latest;
};

/// The lines that follow the description.
std::vector<std::string> times_text(const AdviceSummary& summary, int digits);
Json summary_json(const AdviceSummary& summary, int digits);

}  // namespace consched
