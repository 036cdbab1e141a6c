#pragma once

#include <vector>

#include "consched/study/figure.hpp"
#include "consched/study/precision/ladder.hpp"

namespace consched {

/// The width of the enclosures against the bits.
Figure width_figure(const std::vector<Ladder>& ladders);
/// The relative error of 4n(2^(1/n) − 1) against n.
Figure cancellation_figure();
/// That bound's approach to 4 ln 2.
Figure limit_figure();

}  // namespace consched
