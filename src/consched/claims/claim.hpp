#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "consched/claims/instance.hpp"
#include "consched/number/random.hpp"

namespace consched {

enum class Relation { at_most, less, equal, at_least, greater };

/// One thing to decide: value·unit stands in `relation` to bound·unit. The unit is positive. It
/// lets an equality between multiples of ln 2 be decided exactly.
struct Comparison {
  std::string_view says;
  Real value;
  Relation relation;
  Real bound;
  Real unit = 1;
};

/// The instances that the targeted search moves through, as the image of a unit cube.
struct SearchSpace {
  std::size_t dimensions = 0;
  std::function<Instance(std::span<const double> point)> instance;
};

struct Claim {
  std::string_view id;
  /// "Theorem 3"; empty for a claim that goes beyond the paper.
  std::string_view reference;
  std::string_view statement;
  /// The fields that an instance must have, and those that it may have besides `within`.
  std::vector<std::string_view> required;
  std::vector<std::string_view> optional;
  /// The claim's own inequality or equality, which gives the margin.
  std::function<Comparison(const Instance&)> conclusion;
  /// The steps of its proof, and whatever else it asserts.
  std::function<std::vector<Comparison>(const Instance&)> steps;
  /// The constructions that press hardest on the bound. They do not depend on a seed.
  std::function<std::vector<Instance>()> extremal;
  std::function<Instance(Random&)> random;
  /// For n or k from 1 to `largest_search`.
  std::function<SearchSpace(long size)> space;
  long largest_search = 1;
  /// No smaller bound holds, so the search must come close to this one.
  bool tight = true;
  /// What the paper's result says besides, which neither the check nor the proof covers.
  std::string_view not_covered;

  bool beyond_paper() const { return reference.empty(); }
};

struct Verdict {
  /// `yes` only if the conclusion and every step were decided to hold.
  Truth holds = Truth::undecided;
  /// The two sides of the conclusion, and the room between them: negative where an inequality
  /// fails, and not 0 where an equality does.
  Real value;
  Relation relation = Relation::at_most;
  Real bound;
  Real margin;
  /// What was violated, or else what stayed undecided. Empty when the claim holds.
  std::string failed;
  /// The claim and its steps hold. What failed is that the instance is a witness of tightness.
  bool only_tightness = false;
};

/// The paper's ten claims in its order, then those that go beyond it.
const std::vector<Claim>& all_claims();
/// By its id, or by its place in the paper, as in "thm3" or "Lemma 10". Throws InputError, listing
/// the ids and any `other_ids` that the caller would have taken.
const Claim& find_claim(std::string_view name, std::vector<std::string> other_ids = {});

/// The predicate. Throws InputError for an instance outside the claim's hypotheses.
Verdict check(const Claim& claim, const Instance& instance, Precision precision = {});
Real margin_of(const Comparison& comparison);

/// An instance of the seeded sweep. It depends on these three arguments alone.
Instance random_instance(const Claim& claim, std::uint64_t seed, std::size_t index);
/// The source that such an instance is drawn from.
Random random_source(const Claim& claim, std::uint64_t seed, std::size_t index);

/// The command that checks this instance alone.
std::string replay_command(const Claim& claim, const Instance& instance);

/// "holds", "violated" or "undecided".
std::string_view status_name(Truth holds);
/// "<=", "<", "=", ">=" or ">".
std::string_view symbol_of(Relation relation);
/// A violation outweighs an open question, and that outweighs a success.
Truth worse_of(Truth a, Truth b);

}  // namespace consched
