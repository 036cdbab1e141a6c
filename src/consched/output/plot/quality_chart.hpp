#pragma once

#include "consched/output/plot/chart.hpp"
#include "consched/service/answer.hpp"

namespace consched {

/// The quality in hand at each time, under a plan with a curve and under its rivals. The axis is
/// one of octaves, with its range.
Chart quality_chart(const Answer& answer, const ChartAxis& time);

}  // namespace consched
