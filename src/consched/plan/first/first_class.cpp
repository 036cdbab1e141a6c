#include "consched/plan/first/first_class.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

void require_class(const FirstClass& among) {
  if (among.first.sign() <= 0) {
    throw InputError("the first contract must have a positive length, but may be at most " +
                     to_exact_text(among.first));
  }
  require_robustness(among.robustness);
  if (among.robustness > largest_robustness) {
    throw InputError("the robustness must be at most 1e6, but is " +
                     to_exact_text(among.robustness));
  }
}

Schedule fastest_schedule(const FirstClass& among, const Rational& time) {
  constexpr std::size_t most = 4000;
  std::vector<Rational> lengths{among.first};
  for (Rational finish = among.first; finish < time; finish += lengths.back()) {
    if (lengths.size() == most) {
      throw InputError(fmt::format(
          "the first contract is too short for this advice: more than {} would have to follow it",
          most));
    }
    lengths.push_back(among.robustness * lengths.back() - finish);
  }
  return Schedule(std::move(lengths));
}

Schedule best_for_one_time(const FirstClass& among, const Rational& time) {
  // Earlier contracts are shorter than the last but one, and later ones have a larger ratio than
  // the last.
  const Schedule fastest = fastest_schedule(among, time);
  std::vector<Rational> lengths = fastest.lengths();
  const Rational scale = time / fastest.finishes().back();
  if (lengths.size() > 1 && lengths[lengths.size() - 2] >= scale * lengths.back()) {
    lengths.pop_back();
    return Schedule(std::move(lengths), among.robustness);
  }
  return Schedule(std::move(lengths), among.robustness).scaled(scale);
}

Real least_growth(const Rational& robustness) {
  const Rational discriminant = robustness * (robustness - 4);
  Rational root;
  mpz_sqrt(mpq_numref(root.raw()), mpq_numref(discriminant.raw()));
  mpz_sqrt(mpq_denref(root.raw()), mpq_denref(discriminant.raw()));
  mpq_canonicalize(root.raw());
  const Real exact = root * root == discriminant ? Real(root) : sqrt(Real(discriminant));
  return Real(2 * robustness) / (exact + robustness);
}

Rational safe_growth(const Rational& robustness) {
  const Real growth = least_growth(robustness);
  const Rational grain = pow(Rational(10), 12);
  return growth.rational().value_or(
      std::min(ceil(growth.enclose(64).upper() * grain) / grain, Rational(2)));
}

}  // namespace consched
