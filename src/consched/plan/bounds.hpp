#pragma once

#include "consched/number/real.hpp"

namespace consched {

constexpr long largest_portfolio = 100000;

/// 4 ln 2: what the best schedule achieves under any advice, and no less under μ_D.
Real four_ln2();
/// 4n(2^(1/n) − 1), Theorem 3.
Real portfolio_bound(long size);
/// The least n with portfolio_bound(n) ≤ 4 ln 2 + ε. Throws InputError past largest_portfolio.
long least_portfolio_size(const Rational& epsilon);
/// 2^(2 − 1/k), Corollary 11.
Radical multi_bound(long count);
/// 4k(1 − 2^(−1/k)), for the best schedule under advice on k points.
Real atoms_bound(long count);
/// (4 ln 2 + 2x)/(1 − 16√(2x)) for x = η/D below 1/512, Theorem 8.
Real smoothness_bound(const Rational& relative_error);
/// 4 ln 2·(1 + √x) for x = η/D.
Real sharp_smoothness_bound(const Rational& relative_error);

}  // namespace consched
