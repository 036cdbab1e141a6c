#include "consched/claims/catalog.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "consched/number/parse.hpp"
#include "consched/support/suggestion.hpp"

namespace consched {

const std::vector<Claim>& all_claims() {
  static const std::vector<Claim> claims{
      robustness_claim(),      portfolio_upper_claim(),  portfolio_size_claim(),
      portfolio_lower_claim(), continuous_lower_claim(), fragility_claim(),
      smoothness_claim(),      multi_optimal_claim(),    multi_gap_claim(),
      multi_bound_claim(),     atoms_bound_claim(),      smoothness_sharp_claim(),
      continuation_claim(),    first_single_claim(),     geometric_bound_claim()};
  return claims;
}

const Claim& find_claim(std::string_view id) {
  std::vector<std::string> ids;
  for (const Claim& claim : all_claims()) {
    if (claim.id == id) {
      return claim;
    }
    ids.emplace_back(claim.id);
  }
  throw InputError(fmt::format("there is no claim {} among {}{}", in_quotes(id),
                               fmt::join(ids, ", "), did_you_mean(id, ids)));
}

Comparison fact(std::string_view says, bool holds) {
  return {says, holds ? 1 : 0, Relation::equal, 1};
}

void require_hypothesis(bool holds, std::string_view hypothesis) {
  if (!holds) {
    throw InputError(fmt::format("the claim needs {}", hypothesis));
  }
}

const Points& points_in(const Instance& instance) {
  const Points* points = given(instance.advice).discrete();
  require_hypothesis(points != nullptr, "discrete advice");
  return *points;
}

Geometric schedule_in(const Instance& instance) {
  require_hypothesis(instance.finishes.size() == 1, "exactly one finish time");
  return Geometric::finishing_at(instance.finishes.front());
}

}  // namespace consched
