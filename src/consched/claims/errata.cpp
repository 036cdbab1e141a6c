#include "consched/claims/errata.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "consched/claims/reference.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/schedule/schedule.hpp"

namespace consched {
namespace {

Erratum gap_direction() {
  const Points predictions = Points::equally_likely({100, 101});
  // The gap before 101 is the small one; that before 100 goes nearly round the circle.
  const Radical smallest =
      plain_consistency(Geometric::finishing_at(Rational(101)), predictions, Objective::worst);
  const Radical largest =
      plain_consistency(Geometric::finishing_at(Rational(100)), predictions, Objective::worst);
  const Radical promised = multi_bound(2);
  return {"gap-direction",
          "After Lemma 10; proof of Corollary 11",
          "The fast method takes the prediction with the smallest gap D_j.",
          "It must take the largest gap.",
          fmt::format("For the predictions 100 and 101 the smallest gap gives {}, where Corollary "
                      "11 promises at most {}; the largest gives {}.",
                      smallest.str(), promised.str(), largest.str()),
          smallest > promised && largest <= promised};
}

Erratum lower_bound_quantifiers() {
  // The proof's distribution for the schedules that finish at 1 and 3/2, with atoms 1% early.
  const Points advice({{fraction(99, 100)}, {fraction(297, 200)}});
  const auto consistency_at = [&](const Rational& finish) {
    return plain_consistency(Geometric::finishing_at(finish), advice, Objective::expected);
  };
  const Radical defeated = std::min(consistency_at(1), consistency_at(fraction(3, 2)));
  const Aligned best = plain_optimum(advice, Objective::expected);
  const Real bound = portfolio_bound(2);
  return {"lower-bound-quantifiers",
          "Theorem 5",
          "One distribution defeats every collection of n schedules.",
          "The distribution depends on the collection, and the bound is reached only in the limit.",
          fmt::format("{} holds the schedules that finish at 1 and 1.5 to {}, against a bound of "
                      "about {}; but a collection with the one of phase {} has {}. Any advice has "
                      "such a schedule, of consistency at most 4 ln 2.",
                      advice.text(), defeated.str(), print(bound, 4).nearest,
                      to_exact_text(best.phase), best.consistency.str()),
          at_most(bound * fraction(99, 100), defeated) == Truth::yes &&
              at_most(best.consistency, four_ln2()) == Truth::yes &&
              less(four_ln2(), bound) == Truth::yes};
}

Erratum first_contract() {
  constexpr long contracts = 200;
  std::vector<Rational> lengths;
  lengths.reserve(contracts);
  for (long i = 0; i < contracts; ++i) {
    lengths.push_back(ldexp(Rational(i + 2), i - 1));
  }
  const Schedule schedule(lengths);
  const Rational robustness = schedule.worst_listed().ratio;
  const Rational ratio = 12 / schedule.profit(Rational(12)).coefficient();
  return {"first-contract",
          "Preliminaries",
          "Having a first contract and being bi-infinite are interchangeable.",
          "The converse of Proposition 1 and the lower bounds need the bi-infinite model.",
          fmt::format("The lengths {}, {}, {}, {}, {}, ... have acceleration ratio {} over {} "
                      "contracts, and ratio {} at time 12, where no X(lambda) gets below 2.",
                      lengths[0].str(), lengths[1].str(), lengths[2].str(), lengths[3].str(),
                      lengths[4].str(), robustness.str(), contracts, ratio.str()),
          robustness <= 4 && ratio < 2};
}

}  // namespace

std::vector<Erratum> run_errata() {
  return {gap_direction(), lower_bound_quantifiers(), first_contract()};
}

}  // namespace consched
