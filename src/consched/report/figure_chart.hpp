#pragma once

#include "consched/output/plot/chart.hpp"
#include "consched/study/figure.hpp"

namespace consched {

/// One of the study's figures, with its axes chosen. It shows the middle of each enclosure.
Chart figure_chart(const Figure& figure);

}  // namespace consched
