#include "consched/claims/search.hpp"

#include <cmath>
#include <limits>

#include "consched/claims/descent.hpp"

namespace consched {

Approach search(const Claim& claim, long size, std::uint64_t seed, SearchLimits limits) {
  const SearchSpace space = claim.space(size);
  const auto margin_at = [&](std::span<const double> point) {
    const Comparison conclusion = claim.conclusion(space.instance(point));
    const double margin = margin_of(conclusion).tighten(32).approximate();
    return conclusion.relation == Relation::equal ? -std::abs(margin) : margin;
  };
  // The sweep numbers its instances from 0, so these sources are not among its own.
  const Random random = random_source(
      claim, seed, std::numeric_limits<std::size_t>::max() - static_cast<std::size_t>(size));
  const Descent found =
      descend(margin_at, space.dimensions, random, limits.evaluations, limits.margin);
  Instance instance = space.instance(found.point);
  Verdict verdict = check(claim, instance);
  return {size, found.evaluations, {std::move(instance), std::move(verdict)}};
}

}  // namespace consched
