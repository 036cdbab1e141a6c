#pragma once

#include "consched/advice/advice.hpp"
#include "consched/schedule/geometric.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

struct Selection {
  /// The schedule is X(index/size), stretched.
  long index = 0;
  Geometric schedule;
  Real consistency;
  /// 0 when no member is better. Enclosures cannot settle a tie, so for continuous advice the
  /// search may stop with several members left and take the lowest index. This then bounds how much
  /// better, relatively, another can be.
  Rational gap;
};

/// SEL_n: the member of S_n with the largest expected profit, when all their times are multiplied
/// by `stretch`.
Selection select_from_portfolio(const Advice& advice, long size, const Progress& progress = {},
                                const Rational& stretch = 1, const Growth& growth = {});

}  // namespace consched
