#pragma once

// The proved bounds on a consistency. Those that take a Growth hold with its base b and its
// robustness r, which are 2 and 4 in the paper's theorems.

#include "consched/number/real.hpp"
#include "consched/schedule/growth.hpp"

namespace consched {

constexpr long largest_portfolio = 100000;

/// r·ln b/(b − 1): what the best schedule achieves under any advice, and no less under the hardest.
Real any_advice_bound(const Growth& growth);
/// The same for doubling.
Real four_ln2();
/// r·n(b^(1/n) − 1)/(b − 1), Theorem 3.
Real portfolio_bound(long size, const Growth& growth = {});
/// The least n with portfolio_bound(n) ≤ any_advice_bound + ε. Throws InputError past
/// largest_portfolio.
long least_portfolio_size(const Rational& epsilon, const Growth& growth = {});
/// r·b^(−1/k), Corollary 11.
Radical multi_bound(long count, const Growth& growth = {});
/// r·k(1 − b^(−1/k))/(b − 1), for the best schedule under advice on k points.
Real atoms_bound(long count, const Growth& growth = {});
/// (4 ln 2 + 2x)/(1 − 16√(2x)) for x = η/D below 1/512, Theorem 8.
Real smoothness_bound(const Rational& relative_error);
/// 4 ln 2·(1 + √x) for x = η/D.
Real sharp_smoothness_bound(const Rational& relative_error);

}  // namespace consched
