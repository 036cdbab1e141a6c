// An inequality over variables, and how it fares at one point.
#pragma once

#include <limits>

#include "consched/claims/claim.hpp"
#include "consched/formula/variables.hpp"

namespace consched::formula {

/// A conjecture as it is written.
struct Statement {
  std::string inequality;
  /// As --for takes them.
  std::vector<std::string> variables;
  /// For one from a file: its name, and the file and line for messages.
  std::string name;
  std::string place;
};

/// `text` is an inequality, or else the path of a file of them, which declares its own variables.
std::vector<Statement> statements_in(const std::string& text,
                                     const std::vector<std::string>& variables);

/// The precision at which a search gives up on a comparison, and that for the point it ends on.
constexpr Bits searching_bits = 128;
constexpr Bits deciding_bits = 1024;

struct Trial {
  Assignment at;
  std::optional<Undefined> undefined;
  Truth holds = Truth::undecided;
  Figure left;
  Figure right;
  /// The room between the two, which is negative where an inequality fails. Nothing if a side is
  /// unbounded.
  Figure margin;
  /// About the most that the margin can be, and the size of the sides. They only steer.
  double room = std::numeric_limits<double>::infinity();
  double scale = 1;
  std::size_t cost = 1;
  std::vector<std::string> warnings;

  bool refutes() const { return !undefined && holds == Truth::no; }
  /// A counterexample comes first, then an open comparison, then the least room.
  bool is_closer_than(const Trial& other) const;
};

class Conjecture {
 public:
  explicit Conjecture(const Statement& statement);

  const Variables& variables() const { return variables_; }
  Relation relation() const { return relation_; }
  std::vector<std::string> warnings() const;
  /// Throws only for a Mistake.
  Trial trial(Assignment at, Bits cap = searching_bits) const;

 private:
  void compare(Trial& trial, Bits cap) const;

  Text whole_;
  Term left_;
  Relation relation_ = Relation::at_most;
  Term right_;
  Variables variables_;
};

}  // namespace consched::formula
