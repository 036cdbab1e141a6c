// The search for a counterexample to a user's own inequality.
#pragma once

#include "consched/claims/verify.hpp"
#include "consched/formula/attack/conjecture.hpp"

namespace consched::formula {

struct AttackOptions {
  Effort effort = Effort::full;
  std::uint64_t seed = 1;
  /// The figures are enclosed closely enough to print so many.
  int digits = 30;
};

/// What came of attacking one conjecture.
struct Finding {
  Statement statement;
  std::vector<std::string> variables;
  Relation relation = Relation::at_most;
  /// A counterexample, or else the point that came closest.
  Trial closest;
  /// The points of the search. Some were skipped as undefined, the first of them for this reason.
  std::size_t tried = 0;
  std::size_t skipped = 0;
  std::string first_skipped;
  /// The variables have no other points.
  bool exhaustive = false;
};

struct Attack {
  AttackOptions options;
  std::vector<Finding> findings;
  std::vector<std::string> warnings;

  bool is_of_file() const { return !findings.front().statement.name.empty(); }
  /// `no` if a conjecture is refuted, else `undecided` if one is. `yes` only says that no
  /// counterexample was found.
  Truth stands() const;
};

/// The result does not depend on the number of threads. Throws InputError for a mistake, and if a
/// conjecture is undefined at every point that was tried.
Attack attack(const std::vector<Statement>& statements, const AttackOptions& options = {},
              const Progress& progress = {});

}  // namespace consched::formula
