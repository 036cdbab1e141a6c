#include "consched/claims/claim.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "consched/support/error.hpp"

namespace consched {
namespace {

void require_fields(const Claim& claim, const Instance& instance) {
  std::vector<std::string_view> missing = claim.required;
  for (const auto& [name, value] : instance_fields(instance)) {
    if (std::erase(missing, name) == 0 && name != "within" &&
        std::ranges::count(claim.optional, name) == 0) {
      throw InputError(fmt::format("{} does not read the field {}", claim.id, name));
    }
  }
  if (!missing.empty()) {
    throw InputError(fmt::format("{} needs the field{} {}", claim.id, missing.size() > 1 ? "s" : "",
                                 fmt::join(missing, ", ")));
  }
}

Truth decide(const Comparison& comparison, Precision precision) {
  const Real& value = comparison.value;
  const Real& bound = comparison.bound;
  switch (comparison.relation) {
    case Relation::at_most:
      return at_most(value, bound, precision);
    case Relation::less:
      return less(value, bound, precision);
    case Relation::equal:
      return equal(value, bound, precision);
    case Relation::at_least:
      return at_most(bound, value, precision);
    case Relation::greater:
      return less(bound, value, precision);
  }
  return Truth::undecided;
}

}  // namespace

Real margin_of(const Comparison& comparison) {
  const bool from_below =
      comparison.relation == Relation::at_least || comparison.relation == Relation::greater;
  return (from_below ? comparison.value - comparison.bound : comparison.bound - comparison.value) *
         comparison.unit;
}

Verdict check(const Claim& claim, const Instance& instance, Precision precision) {
  require_fields(claim, instance);
  const Comparison conclusion = claim.conclusion(instance);
  Verdict verdict{Truth::yes, conclusion.value * conclusion.unit, conclusion.relation,
                  conclusion.bound * conclusion.unit, margin_of(conclusion)};
  std::vector<Comparison> all = claim.steps(instance);
  all.insert(all.begin(), conclusion);
  for (const Comparison& comparison : all) {
    const Truth so_far = worse_of(verdict.holds, decide(comparison, precision));
    if (so_far != verdict.holds) {
      verdict.holds = so_far;
      verdict.failed = comparison.says;
    }
  }
  if (instance.within && verdict.holds == Truth::yes) {
    verdict.holds = at_most(verdict.margin, *instance.within, precision);
    verdict.only_tightness = verdict.holds != Truth::yes;
    verdict.failed =
        verdict.only_tightness ? "the margin is at most what the field within allows" : "";
  }
  return verdict;
}

Random random_source(const Claim& claim, std::uint64_t seed, std::size_t index) {
  std::uint64_t state = Random(seed).next();
  for (const char letter : claim.id) {
    state = Random(state + static_cast<unsigned char>(letter)).next();
  }
  return Random(Random(state + index).next());
}

Instance random_instance(const Claim& claim, std::uint64_t seed, std::size_t index) {
  Random random = random_source(claim, seed, index);
  return claim.random(random);
}

std::string replay_command(const Claim& claim, const Instance& instance) {
  return fmt::format("consched verify {} --instance '{}'", claim.id, instance_text(instance));
}

std::string_view status_name(Truth holds) {
  if (holds == Truth::undecided) {
    return "undecided";
  }
  return holds == Truth::yes ? "holds" : "violated";
}

std::string_view symbol_of(Relation relation) {
  constexpr std::array<std::string_view, 5> symbols{"<=", "<", "=", ">=", ">"};
  return symbols.at(static_cast<std::size_t>(relation));
}

Truth worse_of(Truth a, Truth b) {
  if (a == Truth::no || b == Truth::no) {
    return Truth::no;
  }
  return a == Truth::yes ? b : a;
}

}  // namespace consched
